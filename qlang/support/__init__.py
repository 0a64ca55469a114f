"""What every layer above needs: errors, limits, the stack, interrupts, forking and lazily loaded tables."""
