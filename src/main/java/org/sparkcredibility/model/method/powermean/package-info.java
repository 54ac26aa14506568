/** Internal: Ammeter's power means. */
package org.sparkcredibility.model.method.powermean;
