/** Internal: the histories as they are cached, and the merging of a pass's sums. */
package org.sparkcredibility.portfolio.cache;
