package org.sparkcredibility.text;

import java.util.List;
import java.util.stream.Stream;

/**
 * Tells notes from warnings. A warning calls for action, and a note says what is expected or
 * harmless. Both travel in one list of messages, in which a note has a prefix, and are parted where
 * they are shown.
 */
public final class Notes {
  private static final String PREFIX = "Note: ";

  private Notes() {}

  /** The message that is this note. */
  public static String of(String text) {
    return PREFIX + text;
  }

  /** A message with its subject in front, such as a segment. A note stays a note. */
  public static String about(String subject, String message) {
    return message.startsWith(PREFIX)
        ? of(subject + ": " + message.substring(PREFIX.length()))
        : subject + ": " + message;
  }

  /** The warnings among some messages. */
  public static List<String> warnings(List<String> messages) {
    return messages.stream().filter(message -> !message.startsWith(PREFIX)).toList();
  }

  /** The notes among some messages, without their prefix. */
  public static List<String> among(List<String> messages) {
    return messages.stream()
        .filter(message -> message.startsWith(PREFIX))
        .map(message -> message.substring(PREFIX.length()))
        .toList();
  }

  /** Warnings and notes as one list of messages. */
  public static List<String> after(List<String> warnings, List<String> notes) {
    return Stream.concat(warnings.stream(), notes.stream().map(Notes::of)).toList();
  }
}
