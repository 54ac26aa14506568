package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What a method needs of the input, beyond contracts, volumes and losses.
 *
 * @param claims single claims; the histories' ratios are then those of the claims
 * @param time what it does with the periods
 * @param levels the columns of the hierarchy, outermost first
 * @param factors the columns that each row's {@link RiskProfile} must have
 */
public record Needs(
    Detail claims, Time time, List<String> levels, RiskProfile.Columns factors, Losses losses)
    implements Serializable {
  public static final Needs RATIOS = new Needs(Detail.NONE, Time.NONE, List.of());

  /** What a method needs of the periods. Each constant asks for more than the one before. */
  public enum Time {
    NONE,
    /** Positions on one axis. */
    POSITIONS,
    /** Also few enough periods to keep a figure for each. */
    STEPS,
    /** Also the length of a step, since the job states something per period. */
    STEP_LENGTH
  }

  /**
   * The columns of losses that a method reads; an empty name stands for the job's own.
   *
   * @param counts for some of them, the column that counts their claims. A row with such a loss and
   *     no count is invalid.
   */
  public record Losses(List<String> columns, Map<String, String> counts) implements Serializable {
    public static final Losses OF_THE_JOB = new Losses(List.of(""), Map.of());

    public List<String> further() {
      return columns.stream().filter(name -> !name.isEmpty()).toList();
    }
  }

  /** Which claims must be listed singly. */
  public enum Detail {
    NONE,
    /** At least the large ones, with sums and sums of squares for the rest. */
    LARGE,
    ALL,
    /** All, each in its own observation, since a method on ratios rates what is made of them. */
    ALL_BY_OBSERVATION
  }

  public Needs(Detail claims, Time time, List<String> levels) {
    this(claims, time, levels, RiskProfile.Columns.NONE, Losses.OF_THE_JOB);
  }

  public static Needs claims(Detail detail) {
    return new Needs(detail, Time.NONE, List.of());
  }

  /** These needs, asking at least so much of the periods. */
  public Needs withTime(Time least) {
    return new Needs(claims, time.compareTo(least) > 0 ? time : least, levels, factors, losses);
  }

  /** Whether the periods must lie on one time axis. */
  public boolean hasTime() {
    return time != Time.NONE;
  }

  public Needs withFactors(RiskProfile.Columns columns) {
    return new Needs(claims, time, levels, columns, losses);
  }

  public Needs withLosses(Losses changed) {
    return new Needs(claims, time, levels, factors, changed);
  }

  /** All that any of several methods needs. */
  public static Needs ofAll(List<Needs> all) {
    Map<String, String> counts = new TreeMap<>();
    all.forEach(one -> counts.putAll(one.losses.counts()));
    Function<Function<Needs, List<String>>, List<String>> union =
        names -> all.stream().flatMap(one -> names.apply(one).stream()).distinct().toList();
    return new Needs(
        Collections.max(all.stream().map(Needs::claims).toList()),
        Collections.max(all.stream().map(Needs::time).toList()),
        union.apply(Needs::levels),
        new RiskProfile.Columns(
            union.apply(one -> one.factors.categories()),
            union.apply(one -> one.factors.numbers()),
            union.apply(one -> one.factors.curves()),
            union.apply(one -> one.factors.rates())),
        new Losses(union.apply(one -> one.losses.columns()), counts));
  }
}
