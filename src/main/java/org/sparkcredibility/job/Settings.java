package org.sparkcredibility.job;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sparkcredibility.InvalidJobException;

/** The settings that were given for a model. It notes which are read, to report the others. */
public final class Settings {
  private final Map<String, ?> given;
  private final Set<String> read = new HashSet<>();

  /** Takes texts, numbers and lists of them, by their keys under {@code model}. */
  public Settings(Map<String, ?> given) {
    this.given = given;
  }

  /** The given value or the default; a setting with neither is an error. */
  public <T> T get(Setting<T> setting) {
    return find(setting)
        .orElseThrow(
            () -> new InvalidJobException("This method needs model." + setting.key() + "."));
  }

  /** The given value or the default, if there is either. */
  public <T> Optional<T> find(Setting<T> setting) {
    read.add(setting.key());
    Object value = given.get(setting.key());
    return Optional.ofNullable(value != null ? value : setting.fallback()).map(setting::read);
  }

  /** The keys that were given and never read. */
  public List<String> ignored() {
    return given.keySet().stream().filter(key -> !read.contains(key)).sorted().toList();
  }
}
