package dataswitch.streams;

import dataswitch.protocol.TelegramId;

/** Names one copy of a telegram. The copies of a telegram are numbered from 0. */
public record CopyId(TelegramId telegram, int number) {}
