"""One module or package for each way of reaching someone without chat."""
