import pytest


@pytest.fixture
def curing(crew, bed, mark, time):
    """One girder, placed 18 hours ago. Its strands are not stressed, which is slow and is not the cure's concern."""
    cast = crew.lay_out(bed, [mark])
    crew.pour(cast)
    time.advance(hours=18)
    cast.refresh_from_db()
    return cast
