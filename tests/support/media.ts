import { crc32, deflateSync } from "node:zlib";
import sharp from "sharp";

/** A black PNG. */
export function png(width, height) {
  const word = (number) => Buffer.from(new Uint32Array([number]).buffer).reverse();
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.from([8, 0, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.alloc((width + 1) * height))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** A tenth of a second of silence. */
export function wav() {
  const file = Buffer.alloc(844, 128);
  file.write(
    "RIFF\x44\x03\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\x20\x03\0\0",
    "latin1",
  );
  return file;
}

/** A photo as a phone saves it: on its side, with the place and the device in it. */
export function photo(format = "jpeg", width = 60, height = 40) {
  const noise = { type: "gaussian", mean: 128, sigma: 50 };
  return sharp({
    create: {
      width: Math.ceil(width / 4),
      height: Math.ceil(height / 4),
      channels: 3,
      background: "gray",
      noise,
    },
  })
    .png()
    .toBuffer()
    .then((grain) =>
      sharp(grain)
        .resize(width, height)
        .withMetadata({ orientation: 6 })
        .withIccProfile("p3")
        .withExifMerge({ IFD0: { Make: "SecretPhone" }, IFD3: { GPSMapDatum: "SecretPlace" } })
        .withXmp('<x:xmpmeta xmlns:x="adobe:ns:meta/">SecretTown</x:xmpmeta>')
        .toFormat(format)
        .toBuffer(),
    );
}
