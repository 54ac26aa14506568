package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Display;

/** What a job says nature may choose for counts, or for sizes: one set, or a mixture of several. */
public record StructureMixture(List<Part> parts) implements Serializable {
  private static final int MOST_CORNERS = 2000;

  /**
   * The set for one share of the population.
   *
   * @param key where the job states it
   */
  public record Part(String key, double share, Source source) implements Serializable {}

  /** Where a set comes from. */
  public sealed interface Source extends Serializable {}

  /**
   * A set that the job states in full.
   *
   * @param support and {@code programme} are the linear programme's; empty for a set without one
   */
  public record Stated(
      StructureSet set, List<Double> support, List<KolmogorovProgramme.Corner> programme)
      implements Source {
    Stated(StructureSet set) {
      this(set, List.of(), List.of());
    }
  }

  /** A band around the claims: of the given distance, or else of the given confidence level. */
  record AroundClaims(KolmogorovProgramme programme, @Nullable Double distance, double level)
      implements Source {
    StructureSet set(ClaimDistribution claims) {
      return KolmogorovProgramme.set(
          programme.corners(
              Band.around(
                  programme.points().stream().map(claims::shareUpTo).toList(),
                  distance != null
                      ? distance
                      : Band.kolmogorovDistance(claims.effectiveCount(), level))));
    }
  }

  /**
   * Reads and checks a list of sets.
   *
   * @param claims whether a Kolmogorov band may be drawn around the portfolio's claims
   */
  public static StructureMixture read(String key, Object given, boolean claims) {
    if (!(given instanceof List<?> list) || list.isEmpty()) {
      throw new InvalidJobException(
          key + " must be a list of one or more sets: [{ set = moments, ... }].");
    }
    List<Part> parts = new ArrayList<>();
    for (Object element : list) {
      parts.add(SetReader.read("%s[%d]".formatted(key, parts.size() + 1), element, claims));
    }
    double total = parts.stream().mapToDouble(Part::share).sum();
    if (Math.abs(total - 1) > 1e-9) {
      throw new InvalidJobException(
          "The shares of %s add up to %s, but must add up to 1.".formatted(key, Display.of(total)));
    }
    return new StructureMixture(List.copyOf(parts));
  }

  boolean fromClaims() {
    return claimPoints().length > 0;
  }

  /** The rising points at which the claims' distribution function is needed. */
  double[] claimPoints() {
    return parts.stream()
        .flatMap(
            part ->
                part.source instanceof AroundClaims band
                    ? band.programme.points().stream()
                    : Stream.empty())
        .mapToDouble(Double::doubleValue)
        .sorted()
        .distinct()
        .toArray();
  }

  /** The set, when no part of it depends on the claims. */
  public StructureSet stated() {
    return given(new ClaimDistribution(new double[0]));
  }

  StructureSet given(ClaimDistribution claims) {
    StructureSet mixture = set(parts.get(0), claims);
    double total = parts.get(0).share;
    for (Part part : parts.subList(1, parts.size())) {
      StructureSet set = set(part, claims);
      if (mixture.corners().size() * set.corners().size() > MOST_CORNERS) {
        throw new InvalidJobException(
            "With %s the mixture has more than %d corners; mix fewer or simpler sets."
                .formatted(part.key, MOST_CORNERS));
      }
      total += part.share;
      mixture = mixture.mixedWith(set, part.share / total);
    }
    return mixture;
  }

  private static StructureSet set(Part part, ClaimDistribution claims) {
    if (part.source instanceof AroundClaims band) {
      try {
        return band.set(claims);
      } catch (IllegalArgumentException e) {
        throw new InvalidDataException(
            "The claims do not fit %s: %s.".formatted(part.key, e.getMessage()), e);
      }
    }
    return ((Stated) part.source).set;
  }
}
