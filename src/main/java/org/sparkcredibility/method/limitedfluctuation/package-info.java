/** The square-root rule. Internal: may change in any release. */
package org.sparkcredibility.method.limitedfluctuation;
