package org.sparkcredibility.model.minimax;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.model.estimation.Interval;
import org.sparkcredibility.text.Spelling;

/** Reads one set of structure functions from an object in a job's list. */
final class SetReader {
  private static final int MOST_NUMBERS = 100;
  private static final List<String> KEYS =
      List.of(
          "set",
          "share",
          "mean",
          "second-moment",
          "within",
          "variance",
          "support",
          "lower",
          "upper",
          "family",
          "sigma",
          "shape",
          "at",
          "centre",
          "distance",
          "level");

  private enum Kind {
    MOMENTS,
    POINTS,
    BAND,
    KOLMOGOROV
  }

  private enum FamilyName {
    LOGNORMAL,
    GAMMA,
    POISSON
  }

  private final String path;
  private final Map<?, ?> given;
  private final Set<String> used = new HashSet<>();

  private SetReader(String path, Map<?, ?> given) {
    this.path = path;
    this.given = given;
  }

  static StructureMixture.Part read(String path, Object element, boolean claims) {
    if (!(element instanceof Map<?, ?> given)) {
      throw new InvalidJobException(
          "%s is '%s', but must be an object: { set = moments, ... }.".formatted(path, element));
    }
    for (Object key : given.keySet()) {
      if (!KEYS.contains(key.toString())) {
        throw new InvalidJobException(
            "Unknown key %s.%s.%s".formatted(path, key, Spelling.suggestion(key.toString(), KEYS)));
      }
    }
    try {
      return new SetReader(path, given).part(claims);
    } catch (IllegalArgumentException e) {
      throw new InvalidJobException("In %s %s.".formatted(path, e.getMessage()), e);
    }
  }

  private StructureMixture.Part part(boolean claims) {
    StructureMixture.Source source =
        switch (get("set", value -> Setting.toChoice(value, Kind.class))) {
          case MOMENTS ->
              new StructureMixture.Stated(
                  StructureSet.ofMoments(
                      range("mean"), range("second-moment").upper(), variance()));
          case POINTS -> {
            List<Double> means = numbers("mean", 0);
            yield new StructureMixture.Stated(
                StructureSet.ofPoints(means, numbers("second-moment", means.size()), variance()));
          }
          case BAND -> {
            List<Double> support = rising("support");
            yield new StructureMixture.Stated(
                StructureSet.ofBand(support, band(support.size()), variance()));
          }
          case KOLMOGOROV -> kolmogorov(claims);
        };
    double share = has("share") ? positive("share") : 1;
    for (String key : KEYS) {
      if (has(key) && !used.contains(key)) {
        throw new InvalidJobException(
            "%s.%s does not go with that set's other keys.".formatted(path, key));
      }
    }
    return new StructureMixture.Part(path, share, source);
  }

  private StructureMixture.Source kolmogorov(boolean claims) {
    List<Double> support = rising("support");
    if (support.get(0) == 0) {
      throw invalid("support", "means above 0");
    }
    KolmogorovProgramme programme = new KolmogorovProgramme(family(), support, rising("at"));
    Band band;
    if (has("lower") || has("upper")) {
      band = band(programme.points().size());
    } else if (has("centre") || !claims) {
      List<Double> weights = numbers("centre", support.size());
      double total = weights.stream().mapToDouble(Double::doubleValue).sum();
      if (total == 0) {
        throw invalid("centre", "weights that are not all 0");
      }
      band =
          Band.around(
              programme.mixture(weights.stream().map(weight -> weight / total).toList()),
              positive("distance"));
    } else if (has("distance")) {
      return new StructureMixture.AroundClaims(programme, positive("distance"), 0);
    } else {
      double level = has("level") ? positive("level") : 0.95;
      if (level >= 1) {
        throw invalid("level", "below 1");
      }
      return new StructureMixture.AroundClaims(programme, null, level);
    }
    List<KolmogorovProgramme.Corner> corners = programme.corners(band);
    return new StructureMixture.Stated(KolmogorovProgramme.set(corners), support, corners);
  }

  private Family family() {
    return switch (get("family", value -> Setting.toChoice(value, FamilyName.class))) {
      case LOGNORMAL -> new Family.Lognormal(positive("sigma"));
      case GAMMA -> new Family.Gamma(positive("shape"));
      case POISSON -> new Family.Poisson();
    };
  }

  /** The paper's situations (i), (ii) and (iii). */
  private VarianceRelation variance() {
    if (has("within")) {
      return new VarianceRelation(range("within").upper(), 0, 0);
    }
    if (has("variance")) {
      List<Double> k = numbers("variance", 3);
      return new VarianceRelation(k.get(0), k.get(1), k.get(2));
    }
    if (has("family")) {
      return family().variance();
    }
    throw new InvalidJobException(path + " needs within, variance or family.");
  }

  private Band band(int points) {
    return new Band(cumulative("lower", points), cumulative("upper", points));
  }

  private List<Double> cumulative(String key, int count) {
    List<Double> values = numbers(key, count);
    if (!values.equals(values.stream().sorted().toList()) || values.get(count - 1) > 1) {
      throw invalid(key, "probabilities that never fall");
    }
    return values;
  }

  private List<Double> rising(String key) {
    List<Double> values = numbers(key, 0);
    if (!values.equals(values.stream().sorted().distinct().toList())) {
      throw invalid(key, "rising numbers");
    }
    return values;
  }

  /** So many numbers that are not negative; any sensible count if that is 0. */
  private List<Double> numbers(String key, int count) {
    List<Double> values = get(key, Setting::toNumbers);
    boolean fits =
        count == 0 ? !values.isEmpty() && values.size() <= MOST_NUMBERS : values.size() == count;
    if (!fits || values.stream().anyMatch(value -> value < 0)) {
      throw invalid(
          key, (count == 0 ? "1 to " + MOST_NUMBERS : count) + " numbers, each at least 0");
    }
    return values;
  }

  private Interval range(String key) {
    return get(key, BoxMinimax::toPositiveRange);
  }

  private double positive(String key) {
    double value = get(key, Setting::toNumber);
    if (value <= 0) {
      throw invalid(key, "above 0");
    }
    return value;
  }

  private boolean has(String key) {
    return given.get(key) != null;
  }

  private <T> T get(String key, Function<Object, T> reader) {
    used.add(key);
    Object value = given.get(key);
    if (value == null) {
      throw new InvalidJobException("%s needs the key %s.".formatted(path, key));
    }
    return Setting.read(path + "." + key, value, reader);
  }

  private InvalidJobException invalid(String key, String rule) {

    return new InvalidJobException(
        path + "." + key + " is '" + given.get(key) + "', but must be " + rule + ".");
  }
}
