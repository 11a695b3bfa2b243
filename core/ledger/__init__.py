"""The append-only ledger, and what rests on it: services, signatures and attachments."""
