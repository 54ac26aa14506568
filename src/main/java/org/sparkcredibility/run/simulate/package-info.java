/** Internal: seeded portfolios with known premiums. */
package org.sparkcredibility.run.simulate;
