"""Files as bytes: finding, unpacking and decoding them, within the limits on size."""
