"""TCVN 6375:1998 (ISO 1275): double-pitch roller chains and their sprockets."""
