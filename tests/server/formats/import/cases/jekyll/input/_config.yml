url: https://example.com
baseurl: /blog
