"""What the integration tests run the product with, and read its results with."""
