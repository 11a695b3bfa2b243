"""The plant's certification, its audits, and the gaps that an auditor would find."""
