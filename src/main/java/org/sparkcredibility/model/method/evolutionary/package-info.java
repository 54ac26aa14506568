/** Internal: credibility for risks that change: caps, a Kalman filter and its likelihood. */
package org.sparkcredibility.model.method.evolutionary;
