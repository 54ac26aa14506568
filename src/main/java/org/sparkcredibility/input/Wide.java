package org.sparkcredibility.input;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.text.CellText;

/** The patterns of a table with one column a period or an age; in each, * stands for that. */
public record Wide(
    @Nullable String ratios, @Nullable String losses, @Nullable String volumes, By by) {
  /** What a column stands for. */
  public enum By {
    PERIOD,
    AGE
  }

  /** The column that holds each row's period, or its age, after unpivoting. */
  public static final String PERIOD = "wide_period";

  /** The column that holds the ratio or the loss. */
  public static final String VALUE = "wide_value";

  /** The column that holds the volume; without volumes, 1 wherever there is a value. */
  public static final String VOLUME = "wide_volume";

  /** The roles whose columns a wide layout replaces. */
  public static List<Role> replaced(By by, boolean hasVolumes) {
    return by == By.PERIOD
        ? List.of(Role.PERIOD, Role.VOLUME, Role.LOSS, Role.RATIO, Role.SQUARES)
        : Stream.of(Role.AGE, Role.VALUED, Role.VOLUME, Role.LOSS, Role.RATIO, Role.SQUARES)
            .filter(role -> hasVolumes || role != Role.VOLUME)
            .toList();
  }

  /**
   * Whether the layout has the volumes, if only as 1 for every value. By age they may be a column
   * of their own.
   */
  public boolean givesVolumes() {
    return by == By.PERIOD || volumes != null;
  }

  /** The patterns of {@code input.wide}; null for a table that is not wide. */
  static @Nullable Wide read(Settings input) {
    By by = input.find(Setting.choice("wide.by", By.class)).orElse(By.PERIOD);
    if (by == By.PERIOD
        && Stream.of("wide.ratios", "wide.losses", "wide.volumes").noneMatch(input::has)) {
      return null;
    }
    for (Role role : replaced(by, input.has("wide.volumes"))) {
      if (input.has("columns." + role.key)) {
        throw new InvalidJobException(
            "input.wide takes the place of " + Table.INPUT.key(role) + "; set only one.");
      }
    }
    if (input.has("wide.ratios") == input.has("wide.losses")) {
      throw new InvalidJobException("Set exactly one of input.wide.ratios and input.wide.losses.");
    }
    return new Wide(
        input.optionalText("wide.ratios"),
        input.optionalText("wide.losses"),
        input.optionalText("wide.volumes"),
        by);
  }

  boolean matches(String name) {
    return Stream.of(ratios, losses, volumes)
        .anyMatch(p -> p != null && !period(p, name).isEmpty());
  }

  /** What the * of the pattern stands for in this name; empty if the name does not match. */
  public static String period(String pattern, String name) {
    String[] around = pattern.strip().split("\\*", -1);
    if (around.length != 2) {
      throw new InvalidJobException(
          "input.wide: '%s' needs exactly one *, which stands for the period.".formatted(pattern));
    }
    String text = CellText.trim(name);
    int end = text.length() - around[1].length();
    return end > around[0].length()
            && text.regionMatches(true, 0, around[0], 0, around[0].length())
            && text.regionMatches(true, end, around[1], 0, around[1].length())
        ? text.substring(around[0].length(), end).strip()
        : "";
  }
}
