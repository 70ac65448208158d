FROM debian:trixie-slim AS build
# better-sqlite3 is compiled when no prebuilt binary can be fetched.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates nodejs npm libnode-dev g++ make
WORKDIR /opt/cuebook
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM debian:trixie-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates nodejs tini chromium fontconfig \
    fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --create-home --home-dir /var/lib/cuebook cuebook \
 && ln -s /opt/cuebook/dist/server/cli.js /usr/local/bin/cuebook
COPY --from=build /opt/cuebook/package.json /opt/cuebook/
COPY --from=build /opt/cuebook/node_modules /opt/cuebook/node_modules
COPY --from=build /opt/cuebook/packs /opt/cuebook/packs
COPY --from=build --chmod=755 /opt/cuebook/dist /opt/cuebook/dist
USER 10001
WORKDIR /var/lib/cuebook
VOLUME /var/lib/cuebook
ENV HOST=0.0.0.0
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "cuebook"]
CMD ["serve"]
