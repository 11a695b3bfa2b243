"""A job's records as one signed zip file. docs/packet.md gives the format."""
