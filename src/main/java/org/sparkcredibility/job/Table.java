package org.sparkcredibility.job;

import java.util.List;
import java.util.Locale;

/** The tables that a job reads, each as the roles that its block {@code columns} can name. */
public enum Table {
  INPUT(
      Role.CONTRACT,
      Role.PERIOD,
      Role.VOLUME,
      Role.LOSS,
      Role.RATIO,
      Role.SQUARES,
      Role.MANUAL_RATE,
      Role.AGE,
      Role.VALUED,
      Role.STARTS,
      Role.ENDS),
  CLAIMS(Role.CONTRACT, Role.PERIOD, Role.AMOUNT, Role.DATE),
  RENEWAL(Role.CONTRACT, Role.VOLUME, Role.CURRENT_RATE, Role.CURRENT_PREMIUM);

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  public final List<Role> roles;

  Table(Role... roles) {
    this.roles = List.of(roles);
  }

  /** The name of the table's block in a job. */
  public String block() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The key that names a role's column; the input's, for one that the other tables inherit. */
  public String key(Role role) {
    return role.key.contains(".")
        ? role.key
        : (roles.contains(role) ? this : INPUT).block() + ".columns." + role.key;
  }

  /**
   * Whether this table has the input's columns of a role, under the same names. The claims need not
   * have them.
   */
  public boolean inherits(Role role) {
    return this != INPUT
        && (role == Role.SEGMENT || role == Role.LEVEL || (this == RENEWAL && role.isInProfile()));
  }

  /** A job with this table's {@code path} or {@code table}, and its contract if one is named. */
  public Settings start(String location, Object value, String... contract) {
    Settings job = Settings.NONE.with(block() + "." + location, value);
    return contract.length == 0 ? job : job.with(key(Role.CONTRACT), contract);
  }
}
