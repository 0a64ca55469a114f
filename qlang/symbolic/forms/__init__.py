"""The normal forms of a Matrix of terms, over the ring that its entries choose."""
