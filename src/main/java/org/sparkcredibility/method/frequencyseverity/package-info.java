/** Separate credibility for claim counts and claim sizes. Internal: may change in any release. */
package org.sparkcredibility.method.frequencyseverity;
