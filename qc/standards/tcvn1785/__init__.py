"""TCVN 1785-76: sprockets for bush and roller chains."""
