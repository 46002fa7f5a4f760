"""Speed beside other implementations and the machine's limit. Run by `make bench`."""
