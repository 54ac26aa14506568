package org.sparkcredibility.run.fit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.wrapper.tariff.TariffSettings;
import org.sparkcredibility.portfolio.validation.Mapping;

/**
 * A method, checked and ready to fit.
 *
 * @param settings those that were given and that the method reads
 * @param unread those that were given and that it does not read
 */
public record ModelSpec(
    String name, Map<String, Object> settings, Method method, Map<String, Object> unread) {
  /** Whether the input had no contract column. A job cannot set this key, but it is stored. */
  public static final String WITHOUT_CONTRACTS = "without-contracts";

  /** The keys that were given and that the method does not read. */
  public List<String> ignored() {
    return List.copyOf(unread.keySet());
  }

  public static ModelSpec of(String name, Map<String, Object> given) {
    if (given.containsKey(WITHOUT_CONTRACTS)) {
      Map<String, Object> rest = new TreeMap<>(given);
      rest.remove(WITHOUT_CONTRACTS);
      return of(name, rest).withoutContracts();
    }
    if (PartModels.areGiven(given)) {
      return PartModels.of(name, given);
    }
    Settings settings = new Settings(given);
    Method method = Methods.create(name, settings);
    Map<String, Object> read = new TreeMap<>(given);
    Map<String, Object> unread = new TreeMap<>();
    settings.ignored().forEach(key -> unread.put(key, Objects.requireNonNull(read.remove(key))));
    return new ModelSpec(name, read, method, unread);
  }

  /** The same model as the input's columns make it: on its manual rate, or without contracts. */
  public ModelSpec on(Mapping input) {
    ModelSpec rated = input.has(Role.MANUAL_RATE) ? onManualRate() : this;
    return input.has(Role.CONTRACT) ? rated : rated.withoutContracts();
  }

  /** The same model without experience rating, for rows that belong to no contract. */
  private ModelSpec withoutContracts() {
    Setting<Double> between = EstimationSettings.KNOWN_BETWEEN;
    if (Stream.concat(Stream.of(name), stated("method"))
            .anyMatch(other -> !other.equals(Methods.PLAIN))
        || sets(EstimationSettings.KNOWN_K.key())
        || stated(between.key()).anyMatch(given -> between.read(given) != 0)) {
      throw new InvalidJobException(
          "Without input.columns.contract there is no experience rating, so model.method, model.known.k and model.known.between-variance have nothing to act on. Name the contract column, or leave them out.");
    }
    Map<String, Object> given = new TreeMap<>(settings);
    given.putAll(unread);
    given.put(between.key(), 0);
    ModelSpec model = of(name, given);
    Map<String, Object> read = new TreeMap<>(model.settings);
    read.put(WITHOUT_CONTRACTS, true);
    return new ModelSpec(name, read, model.method, model.unread);
  }

  /** Whether the model was fitted to contracts, and not to rows of rating factors alone. */
  public boolean hasContracts() {
    return !settings.containsKey(WITHOUT_CONTRACTS);
  }

  /** The same model on top of the input's manual rate. */
  ModelSpec onManualRate() {
    Map<String, Object> given = new TreeMap<>(settings);
    given.put(TariffSettings.MANUAL_RATE.key(), true);
    given.putAll(unread);
    return of(name, given);
  }

  public boolean hasManualRate() {
    return settings.containsKey(TariffSettings.MANUAL_RATE.key());
  }

  /** Whether rows are priced by their rating factors or their manual rate. */
  public boolean hasTariff() {
    return hasManualRate() || !method.needs().factors().equals(RiskProfile.Columns.NONE);
  }

  public Presentation presentation() {
    return method.presentation();
  }

  /** What a message calls the model. */
  public String title() {
    return presentation().title().orElse(name);
  }

  /** Whether the model, or one of its parts, is given a key that it reads. */
  public boolean sets(String key) {
    return stated(key).findAny().isPresent();
  }

  private Stream<Object> stated(String key) {
    return Stream.concat(Stream.ofNullable(settings.get(key)), PartModels.stated(settings, key));
  }
}
