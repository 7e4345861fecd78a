"""Simulated time, which the sleeps, threads, timers and asyncio tasks of a program share."""
