bibtex_bibfiles: [refs.bib]
