/** Bühlmann-Straub, and what other methods reuse of it. Internal: may change in any release. */
package org.sparkcredibility.method.buhlmannstraub;
