"""Scripts that maintain and build the book. Readers need none of them."""
