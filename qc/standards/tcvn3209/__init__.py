"""TCVN 3209:1978: position of holes for fasteners."""
