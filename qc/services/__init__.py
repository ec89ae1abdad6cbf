"""Whole jobs, which every face calls: bytes in, and a typed result out.

A job prints nothing, and keeps nothing in the process, so jobs may run at once in threads.
`finding` and `settings` are the step before, from paths to bytes.
"""
