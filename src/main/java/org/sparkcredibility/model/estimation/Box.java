package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An interval for each of the three structure parameters that has one. */
public record Box(@Nullable Interval mean, @Nullable Interval within, @Nullable Interval between)
    implements Serializable {

  public static final Box NONE = new Box(null, null, null);

  /** This box, with the other box's intervals where it has none. */
  public Box orElse(Box other) {
    return new Box(
        mean != null ? mean : other.mean,
        within != null ? within : other.within,
        between != null ? between : other.between);
  }

  /** The number of parameters without an interval. */
  public int missing() {
    return (mean == null ? 1 : 0) + (within == null ? 1 : 0) + (between == null ? 1 : 0);
  }
}
