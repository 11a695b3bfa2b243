"""Strength-maturity curves: fitting, approval, checking breaks and lapse."""
