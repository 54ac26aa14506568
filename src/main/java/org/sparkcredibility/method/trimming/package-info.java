/** trimmed-ratios and trimmed-claims. Internal: may change in any release. */
package org.sparkcredibility.method.trimming;
