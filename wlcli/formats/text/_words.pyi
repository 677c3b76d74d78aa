class Buffer:
    def __len__(self) -> int: ...
    def __buffer__(self, flags: int, /) -> memoryview: ...

class Interner:
    text: Buffer
    ends: Buffer
    numbers: Buffer

class Scanner:
    block: bytes
    stop: int
    def scan(self, block: bytes, position: int, line: int) -> tuple[int, int]: ...
