"""The mathematical functions, their exact values and their derivatives."""
