"""What each column is, which role it has, and the matrix that the columns make."""
