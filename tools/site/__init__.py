"""The Sphinx extensions that _config.yml loads, so that `jupyter-book build .` does everything."""
