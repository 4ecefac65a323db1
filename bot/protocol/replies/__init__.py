"""Reads volunteers' own words: an answer, a group's report, a time."""

from bot.protocol.replies.first import read_group, read_member, read_moment, read_times

__all__ = ["read_group", "read_member", "read_moment", "read_times"]
