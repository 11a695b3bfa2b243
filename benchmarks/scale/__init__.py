"""How the site answers on a plant of 5,000 pieces and on one of 50,000: `python -m benchmarks.scale FOLDER`."""
