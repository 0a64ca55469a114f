"""Mathematics on terms. It defines no commands."""
