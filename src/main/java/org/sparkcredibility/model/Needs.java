package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.List;

/**
 * What a method needs of the input, beyond contracts, volumes and losses.
 *
 * @param claims single claims; the histories' ratios are then those of the claims
 * @param time what it does with the periods
 * @param levels the columns of the hierarchy, outermost first
 * @param factors the columns that each row's {@link RiskProfile} must have
 */
public record Needs(Detail claims, Time time, List<String> levels, RiskProfile.Columns factors)
    implements Serializable {
  public static final Needs RATIOS = new Needs(Detail.NONE, Time.NONE, List.of());

  /** Each asks for more than the one before. */
  public enum Time {
    NONE,
    /** Positions on one axis. */
    POSITIONS,
    /** Also few enough periods to keep a figure for each. */
    STEPS,
    /** Also the length of a step, since the job states something per period. */
    STEP_LENGTH
  }

  /** Which claims must be listed singly. */
  public enum Detail {
    NONE,
    /** At least the large ones, with sums and sums of squares for the rest. */
    LARGE,
    ALL
  }

  public Needs(Detail claims, Time time, List<String> levels) {
    this(claims, time, levels, RiskProfile.Columns.NONE);
  }

  public static Needs claims(Detail detail) {
    return new Needs(detail, Time.NONE, List.of());
  }

  /** The same for a method that needs at least this much of time. */
  public Needs withTime(Time least) {
    return new Needs(claims, time.compareTo(least) > 0 ? time : least, levels, factors);
  }

  /** Whether the periods must lie on one time axis. */
  public boolean hasTime() {
    return time != Time.NONE;
  }

  public Needs withFactors(RiskProfile.Columns columns) {
    return new Needs(claims, time, levels, columns);
  }
}
