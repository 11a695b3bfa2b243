from collections.abc import Iterator

from castline.dashboard.todo.item import Todo


def due() -> Iterator[Todo]:
    yield from ()
