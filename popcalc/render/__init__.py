"""A Report as text or a picture, one module a format."""
