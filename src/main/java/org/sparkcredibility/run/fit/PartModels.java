package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.JobKeys;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.wrapper.index.IndexRule;
import org.sparkcredibility.model.wrapper.parts.Part;
import org.sparkcredibility.model.wrapper.parts.Parts;
import org.sparkcredibility.model.wrapper.parts.Plan;
import org.sparkcredibility.model.wrapper.tariff.TariffSettings;

/**
 * Reads {@code model.parts}: each entry says what its part measures, and is laid over the rest of
 * {@code model}.
 */
final class PartModels {
  static final String KEY = "parts";

  private static final String SELECT = "tariff.select";
  private static final String GROWTH = IndexRule.GROWTH.key();
  private static final String KNOWN_MEAN = EstimationSettings.KNOWN_MEAN.key();
  private static final String MANUAL_RATE = TariffSettings.MANUAL_RATE.key();

  private PartModels() {}

  /** One entry: its keys that say what it measures, and those of its model. */
  private record Entry(String name, Settings measure, Map<Object, Object> model) {
    static Entry of(String name, @Nullable Object given) {
      if (!(given instanceof Map<?, ?> keys)
          || !name.matches("\\p{L}[\\p{L}\\p{N}_-]*")
          || keys.containsKey(KEY)) {
        throw new InvalidJobException(
            "model.parts.%s must be a block of keys without parts of its own, under a name of letters, digits, - and _."
                .formatted(name));
      }
      Map<Object, Object> model = new HashMap<>(keys);
      Map<Object, Object> measure = new HashMap<>(keys);
      model.keySet().removeAll(JobKeys.MEASURE_KEYS);
      measure.keySet().retainAll(JobKeys.MEASURE_KEYS);
      return new Entry(
          name, Settings.ofElement("model.parts." + name, measure, JobKeys.MEASURE_KEYS), model);
    }

    /** What the entry itself sets of the part's model. */
    Map<String, Object> own() {
      return Settings.NONE.with("model", model).under("model").values();
    }

    String per() {
      return column("per");
    }

    /** The name under a key; empty if there is none. */
    String column(String key) {
      return Objects.requireNonNullElse(measure.optionalText(key), "");
    }

    boolean flag(String key) {
      return measure.has(key) && measure.read(key, Setting::toFlag);
    }
  }

  private static List<Entry> entries(Map<String, Object> settings) {
    List<Entry> entries = new ArrayList<>();
    if (settings.get(KEY) instanceof Map<?, ?> parts) {
      parts.forEach(
          (name, part) -> {
            if (part != null) {
              entries.add(Entry.of(name.toString(), part));
            }
          });
    }
    entries.sort(Comparator.comparing(Entry::name));
    return entries;
  }

  static boolean areGiven(Map<String, Object> settings) {
    return !entries(settings).isEmpty();
  }

  /** The values that parts themselves give to a key. */
  static Stream<Object> stated(Map<String, Object> settings, String key) {
    return entries(settings).stream().flatMap(entry -> Stream.ofNullable(entry.own().get(key)));
  }

  static ModelSpec of(String method, Map<String, Object> given) {
    List<Entry> entries = entries(given);
    Map<String, Object> base = new TreeMap<>(given);
    base.keySet().removeIf(key -> key.equals(KEY) || key.startsWith(KEY + "."));
    Map<String, Object> read = new TreeMap<>(Map.of(KEY, Objects.requireNonNull(given.get(KEY))));
    Map<String, Object> unread = new TreeMap<>();
    List<String> sharingMean = new ArrayList<>();
    List<Part> parts = new ArrayList<>();
    List<Parts.Fitted> fitted = new ArrayList<>();
    for (Entry entry : entries) {
      boolean isCount = entries.stream().anyMatch(other -> other.per().equals(entry.name()));
      ModelSpec model;
      try {
        model = model(method, base, entry, isCount);
      } catch (InvalidJobException e) {
        throw new InvalidJobException("In part " + entry.name() + ": " + e.getMessage(), e);
      }
      Set<String> own = entry.own().keySet();
      model
          .settings()
          .forEach(
              (key, value) -> {
                // A part may be on a manual rate of its own where the job has none.
                if (!own.contains(key) && base.containsKey(key)) {
                  read.put(key, value);
                }
              });
      model
          .unread()
          .forEach(
              (key, value) -> {
                if (own.contains(key)) {
                  unread.put(KEY + "." + entry.name() + "." + key, value);
                }
              });
      parts.add(part(entry, model));
      Object known = model.settings().get(KNOWN_MEAN);
      if (known != null
          && !own.contains(KNOWN_MEAN)
          && entry.column("manual-rate").isEmpty()
          && model.method().needs().factors().equals(RiskProfile.Columns.NONE)) {
        sharingMean.add(entry.name());
      }
      fitted.add(
          new Parts.Fitted(
              model.name(),
              model.method(),
              model.hasTariff(),
              known == null ? null : EstimationSettings.KNOWN_MEAN.read(known)));
    }
    if (sharingMean.size() > 1) {
      throw new InvalidJobException(
          "model.known.collective-mean would be the mean of each of the parts %s, and so enter the premium more than once. State it in each part."
              .formatted(String.join(", ", sharingMean)));
    }
    requireSelectedOnce(base, entries);
    base.forEach(
        (key, value) -> {
          if (!read.containsKey(key)) {
            unread.put(key, value);
          }
        });
    return new ModelSpec(method, read, new Parts(new Plan(parts), fitted), unread);
  }

  /**
   * Nothing may enter a product twice: the manual rate goes to its first factor, and a stated
   * growth to its last.
   */
  private static ModelSpec model(
      String method, Map<String, Object> base, Entry entry, boolean isCount) {
    Settings job = Settings.NONE.with("model.method", method);
    for (Map.Entry<String, Object> setting : base.entrySet()) {
      boolean growth =
          base.containsKey(GROWTH)
              && (setting.getKey().equals(GROWTH)
                  || setting.getKey().equals(IndexRule.METHOD.key()));
      job =
          setting.getKey().equals(MANUAL_RATE) || (isCount && growth)
              ? job
              : job.with("model." + setting.getKey(), setting.getValue());
    }
    job = job.with("model", entry.model());
    ModelSpec model =
        ModelSpec.of(
            job.text("model.method"), job.with("model.method", null).under("model").values());
    return (base.containsKey(MANUAL_RATE) && entry.per().isEmpty())
            || !entry.column("manual-rate").isEmpty()
        ? model.onManualRate()
        : model;
  }

  /** A selection that two parts of one product inherit would be squared in the premium. */
  private static void requireSelectedOnce(Map<String, Object> base, List<Entry> entries) {
    if (!(base.get(SELECT) instanceof Map<?, ?> selected) || selected.isEmpty()) {
      return;
    }
    Map<String, Entry> byName =
        entries.stream().collect(Collectors.toMap(Entry::name, entry -> entry));
    for (Entry last : entries) {
      List<String> inheriting =
          Stream.iterate(last, Objects::nonNull, entry -> byName.get(entry.per()))
              .limit(entries.size())
              .filter(entry -> !entry.own().containsKey(SELECT))
              .map(Entry::name)
              .distinct()
              .toList();
      if (inheriting.size() > 1) {
        throw new InvalidJobException(
            "model.tariff.select would hold each of the parts %s, which multiply, and so enter the premium more than once. State it in the parts, as model.parts.%s.tariff.select."
                .formatted(String.join(", ", inheriting), last.per()));
      }
    }
  }

  private static Part part(Entry entry, ModelSpec model) {
    Settings keys = entry.measure();
    String loss = entry.column("loss");
    boolean count = entry.flag("count");
    Double above =
        keys.has("above") ? keys.number("above", "at least 0", amount -> amount >= 0) : null;
    Double upTo =
        keys.has("up-to")
            ? keys.number(
                "up-to",
                "above 0 and above the start of its layer",
                amount -> amount > Objects.requireNonNullElse(above, 0.0))
            : null;
    Needs needs = model.method().needs();
    boolean onClaims =
        count || above != null || upTo != null || needs.claims() != Needs.Detail.NONE;
    String fault = null;
    if (onClaims && !loss.isEmpty()) {
      fault =
          "has a column for its loss, but a count, a layer and a method on single claims take theirs from the claims";
    } else if (entry.flag("spread") && upTo == null) {
      fault = "spreads the losses above its cap, and so needs up-to";
    } else if (count && upTo != null) {
      fault = "counts claims, which goes with above but not with up-to";
    } else if (!entry.per().isEmpty() && !needs.losses().further().isEmpty()) {
      fault =
          "is per another part, so its volume is the number of claims already, and it takes no column of counts";
    }
    if (fault != null) {
      throw new InvalidJobException("Part " + entry.name() + " " + fault + ".");
    }
    return new Part(
        entry.name(),
        loss,
        onClaims,
        count,
        above,
        upTo,
        entry.per(),
        entry.flag("spread"),
        entry.column("manual-rate"));
  }
}
