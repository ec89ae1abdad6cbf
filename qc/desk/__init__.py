"""What the web application keeps beside the records: lots in progress, and accounts."""
