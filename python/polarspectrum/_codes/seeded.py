"""Random choices that a seed fixes for ever: they depend on SHAKE-256 and on nothing else."""


def random_bits(seed: int, purpose: str, count: int) -> int:
    import hashlib

    digest = hashlib.shake_256(f"{purpose} {seed}".encode()).digest((count + 7) // 8)
    return int.from_bytes(digest, "little") & ((1 << count) - 1)


def random_order(seed: int, size: int) -> list[int]:
    return sorted(range(size), key=lambda j: random_bits(seed, f"position {j}", 64))
