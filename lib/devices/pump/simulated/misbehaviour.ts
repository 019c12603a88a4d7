/** What a simulated pump does wrong in one stroke. It acknowledges the stroke as usual. */
export interface Misbehaviour {
  /** The share of its travel that the plunger makes: 0.61 stops short, and 3.7 overshoots. Not for a mix. */
  travelShare?: number;
  /** The stroke never runs. */
  ignored?: boolean;
  /** µL more in the pump after a mix than before it. */
  mixGainUl?: number;
  /** After the stroke the pump says "moving" until a restart or reset, and its position jitters by so many µL. */
  endlessJitterUl?: number;
}
