import pytest


@pytest.fixture
def own_home(settings, tmp_path):
    """For a test that changes keys or files. Ask for it before the plant is made."""
    settings.CASTLINE_HOME = tmp_path / "home"
    return settings.CASTLINE_HOME
