"""Terms as elements of rings, and polynomial arithmetic on them."""
