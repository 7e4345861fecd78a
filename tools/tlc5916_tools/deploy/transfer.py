"""Carries out a plan, so that the next deploy can repair one that is cut at any point."""

import contextlib

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from tlc5916_tools.deploy.plan import Plan
from tlc5916_tools.deploy.record import RECORD
from tlc5916_tools.deploy.target import Digest
from tlc5916_tools.errors import UserError


def carry_out(plan: Plan) -> str:
    """Change the board, verify what was written, and return a summary."""
    target, changed = plan.target, plan.changed()
    total = sum(map(len, changed.values()))
    freed = sum(plan.found[path].size for path in [*changed, *plan.stale] if path in plan.found)
    if changed and (short := total - freed - target.free_bytes()) > 0:
        raise UserError(
            f"{target.place} is full: free at least {-(-short // 1000)} kB, and deploy again"
        )

    # The record goes first, so that a deploy that is cut short still knows its own files.
    meanwhile, final = plan.record_text(finished=False), plan.record_text(finished=True)
    if plan.found.get(RECORD) != Digest.of(meanwhile):
        target.write(RECORD, meanwhile)
    console = Console()
    columns = BarColumn(), DownloadColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=total)
        for path in plan.stale:
            with contextlib.suppress(FileNotFoundError):  # on FAT, two names may be one file
                target.remove(path)
        for path, content in changed.items():
            bar.update(task, description=path)
            target.write(path, content)
            bar.advance(task, len(content))
        bar.update(task, description="verifying")
        arrived = target.digests(list(changed))
    for path, content in changed.items():
        if arrived.get(path) != Digest.of(content):
            with contextlib.suppress(OSError):  # or it might pass for the user's own next time
                target.remove(path)
            raise UserError(f"{path} arrived damaged: check the cable, and deploy again")
    if final != meanwhile:
        target.write(RECORD, final)
    same = len(plan.wanted) - len(changed)
    return f"{len(changed)} copied and verified, {same} up to date, {len(plan.stale)} removed."
