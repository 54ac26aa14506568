package org.sparkcredibility.job;

import org.jspecify.annotations.Nullable;

/**
 * What a column means to a job. Scanning, validation, packing, merging and the messages all follow
 * from this declaration; {@link Table} says which tables may have the role.
 */
public enum Role {
  CONTRACT("contract", Holds.KEY),
  SEGMENT("input.segments", Holds.KEY),
  LEVEL("model.hierarchy.levels", Holds.KEY),
  PERIOD("period", Holds.PERIOD),
  CATEGORY("model.tariff", Holds.LABEL),
  /** A column of the renewal book that is carried into the rates. */
  KEPT("renewal.keep or renewal.by", Holds.LABEL),
  VOLUME("volume", Range.NOT_NEGATIVE, Blank.ALLOWED, Merge.WEIGHT),
  LOSS("loss", Range.ANY, Blank.BY_SETTING, Merge.PER_VOLUME),
  RATIO("ratio", Range.ANY, Blank.BY_SETTING, Merge.MEAN),
  /** A further column of losses or of claim counts, which a model names. */
  OTHER_LOSS("model.parts", Range.ANY, Blank.BY_SETTING, Merge.PER_VOLUME),
  /** The sum of the squares of a row's claims. */
  SQUARES("squares", Range.NOT_NEGATIVE, Blank.ZERO_WITHOUT_LOSS, Merge.SUM),
  /** The amount of a single claim. */
  AMOUNT("amount", Range.ANY, Blank.INVALID, Merge.SUM),
  CURRENT_RATE("current-rate", Range.NOT_NEGATIVE, Blank.ALLOWED, Merge.MEAN),
  CURRENT_PREMIUM("current-premium", Range.NOT_NEGATIVE, Blank.ALLOWED, Merge.PER_VOLUME),
  /** In a triangle, the age at which the row's loss so far was valued. */
  AGE("age", Range.NOT_NEGATIVE, Blank.INVALID, Merge.ONLY_IF_EQUAL),
  /** The date or year of a valuation, which is read as the age in months. */
  VALUED("valued", Holds.PERIOD, Range.ANY, Blank.INVALID, Merge.ONLY_IF_EQUAL),
  /** The first day of a policy term. */
  STARTS("starts", Holds.PERIOD, Range.ANY, Blank.INVALID, Merge.MEAN),
  ENDS("ends", Holds.PERIOD, Range.ANY, Blank.INVALID, Merge.MEAN),
  /** A claim's date of loss. */
  DATE("date", Holds.PERIOD, Range.ANY, Blank.INVALID, Merge.MEAN),
  DEVELOPMENT("adjust.development", Range.POSITIVE, Blank.INVALID, Merge.DIVIDES_VOLUME),
  ON_LEVEL("adjust.on-level", Range.POSITIVE, Blank.INVALID, Merge.MULTIPLIES_VOLUME),
  /** No column: the pooled pattern's development, beside a contract's own. */
  POOLED_DEVELOPMENT("adjust.pattern", Range.POSITIVE, Blank.INVALID, Merge.MEAN),
  /** No column: what an observation's losses were multiplied by. */
  TREND("adjust.trend", Range.POSITIVE, Blank.INVALID, Merge.MEAN),
  LOADING("renewal.loading", Range.POSITIVE, Blank.INVALID, Merge.MEAN),
  /** An amount for each row of a renewal book. */
  EXPENSE("renewal.expense", Range.NOT_NEGATIVE, Blank.INVALID, Merge.PER_VOLUME),
  NUMERIC("model.tariff.numeric", Range.ANY, Blank.INVALID, Merge.NEVER),
  /** A number of a curve or of bands, in which a blank is a level. */
  CURVE("model.tariff", Range.ANY, Blank.ALLOWED, Merge.NEVER),
  /** The manual rate of one part of a model. */
  PART_RATE("model.parts", Range.POSITIVE, Blank.INVALID, Merge.NEVER),
  MANUAL_RATE("manual-rate", Range.POSITIVE, Blank.INVALID, Merge.NEVER);

  /** The type of a column's values. */
  public enum Holds {
    /** Part of a contract's or segment's key. A row of totals has its label here. */
    KEY,
    /** Text like a key, but "All" is a value like any other. */
    LABEL,
    /** A period or a date; as a measure, the number of its day. */
    PERIOD,
    NUMBER
  }

  /** The numbers that are valid. */
  public enum Range {
    ANY(Double.NEGATIVE_INFINITY, ""),
    NOT_NEGATIVE(0, "is negative"),
    POSITIVE(Double.MIN_VALUE, "is not positive");

    public final double least;
    public final String complaint;

    Range(double least, String complaint) {
      this.least = least;
      this.complaint = complaint;
    }
  }

  /** What a blank means. */
  public enum Blank {
    INVALID,
    ALLOWED,
    /** Invalid, unless {@code blank-loss = zero}. */
    BY_SETTING,
    /** 0 in a row whose loss is 0, and otherwise invalid. */
    ZERO_WITHOUT_LOSS
  }

  /** What becomes of a number when rows of one contract and period are merged. */
  public enum Merge {
    /** The number is added up, and weights the others. */
    WEIGHT,
    SUM,
    /** The mean, weighted by volume. */
    MEAN,
    /** The number is divided by the volume, and then merged as a mean. */
    PER_VOLUME,
    /** Rows that differ in the number stay apart. */
    ONLY_IF_EQUAL,
    /**
     * The number scales the row's volume. What is kept, as a mean, is the factor that undoes this
     * and every scaling of an earlier role.
     */
    MULTIPLIES_VOLUME,
    DIVIDES_VOLUME,
    /** The number describes the row, which is kept apart with it. */
    NEVER
  }

  public final String key;
  public final Holds holds;
  public final Range range;
  public final Blank blank;
  public final Merge merge;

  Role(String key, Holds holds) {
    this(key, holds, Range.ANY, Blank.INVALID, Merge.NEVER);
  }

  Role(String key, Range range, Blank blank, Merge merge) {
    this(key, Holds.NUMBER, range, blank, merge);
  }

  Role(String key, Holds holds, Range range, Blank blank, Merge merge) {
    this.key = key;
    this.holds = holds;
    this.range = range;
    this.blank = blank;
    this.merge = merge;
  }

  /** Whether the column is one of the numbers that a record carries beside its volume. */
  public boolean isMeasure() {
    return merge != Merge.WEIGHT && merge != Merge.NEVER;
  }

  /** Whether the column goes into a row's risk profile. */
  public boolean isInProfile() {
    return isFactor() || this == PART_RATE || this == MANUAL_RATE;
  }

  /** Whether the column is one of a tariff's rating factors. */
  public boolean isFactor() {
    return key.startsWith("model.tariff");
  }

  /** Whether the column is the losses of the experience, in either form. */
  public boolean isLoss() {
    return this == LOSS || this == RATIO;
  }

  /** Whether the column is carried as a ratio of some loss to the volume. */
  public boolean isLossRatio() {
    return isLoss() || this == OTHER_LOSS;
  }

  /** Whether a table's rows are accounted for in this column, beside their volume. */
  public boolean isMoney() {
    return isLoss() || this == AMOUNT || this == CURRENT_RATE || this == CURRENT_PREMIUM;
  }

  /** The role that states the same in another form, and so cannot stand beside it. */
  public @Nullable Role alternative() {
    return switch (this) {
      case LOSS -> RATIO;
      case RATIO -> LOSS;
      case AGE -> VALUED;
      case VALUED -> AGE;
      case CURRENT_RATE -> CURRENT_PREMIUM;
      case CURRENT_PREMIUM -> CURRENT_RATE;
      default -> null;
    };
  }
}
