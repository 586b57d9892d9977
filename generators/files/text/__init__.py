"""What readers and writers are built from: a file's text, tables of cells, labels, and fast output."""
