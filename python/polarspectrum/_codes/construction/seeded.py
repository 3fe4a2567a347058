"""Random choices that a seed fixes for ever: they depend on SHAKE-256 and on nothing else."""


def random_bits(seed: int, purpose: str, count: int) -> int:
    digest = _random_bytes(seed, purpose, (count + 7) // 8)
    return int.from_bytes(digest, "little") & ((1 << count) - 1)


def random_order(seed: int, size: int) -> list[int]:
    keys = _random_bytes(seed, "order", 8 * size)
    return sorted(range(size), key=lambda j: keys[8 * j : 8 * j + 8])


def _random_bytes(seed: int, purpose: str, count: int) -> bytes:
    import hashlib

    return hashlib.shake_256(f"{purpose} {seed}".encode()).digest(count)
