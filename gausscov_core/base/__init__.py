"""What every other floor needs: arrays, checks of arguments, P-values, threads and compilation."""
