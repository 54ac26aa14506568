/** Internal: fits and scores a portfolio, and checks the premiums. */
package org.sparkcredibility.run.fit;
