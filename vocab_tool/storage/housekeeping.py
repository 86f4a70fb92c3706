"""Large files in git: packing their versions in good time, and the size that hosts refuse."""

from collections.abc import Iterator, Mapping

from vocab_tool.model.limits import MEGABYTE
from vocab_tool.storage.git import Repository

# Git packs by the number of loose objects, and 6,700 versions of a large file are gigabytes.
LARGE, MOST_LOOSE = MEGABYTE // 2, 16 * MEGABYTE
NEAR_THE_LIMIT = 80 * MEGABYTE


def after_commit(repository: Repository, sizes: Mapping[str, int]) -> Iterator[str]:
    """Starts the packing if it is due, and gives the remarks on the files that were written."""
    is_due = max(sizes.values(), default=0) >= LARGE and _loose_bytes(repository) >= MOST_LOOSE
    if is_due and repository.ask("config", "gc.auto") != "0":
        repository.start_apart("-c", "gc.packRefs=false", "gc", "--quiet")
    for path, size in sizes.items():
        if size >= NEAR_THE_LIMIT:
            yield (
                f"{path} has {size / MEGABYTE:.0f} MB, and GitHub and GitLab refuse a file of "
                "100 MB. Part it into several schemes or finding aids, or use a host without "
                "that limit."
            )


def _loose_bytes(repository: Repository) -> int:
    lines = (repository.ask("count-objects", "--verbose") or "").splitlines()
    return sum(int(line.split()[1]) * 1024 for line in lines if line.startswith("size:"))
