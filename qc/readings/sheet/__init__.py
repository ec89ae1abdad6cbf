"""Tables that people keep by hand, and the plain ones that machines export."""
