"""The templates: gate sequences that do nothing. The tests prove each one.

In the paper's notation, T(A,y':x) flips x when y is 0 and every control of A holds.
- A small letter is a line. It may stand for a line that is inverted throughout.
- A capital is any set of controls, of either polarity, on lines that no small letter names.
  Sets may be empty and may overlap, so every template can carry shared extra controls.
"""

TEMPLATES = {
    # Any two of these neighbouring cubes merge into the third.
    "merge": "T(A,y:x) T(A,y':x) T(A:x)",
    # Two cubes at distance 2 are two others.
    "exchange": "T(A,y,z:x) T(A,y',z':x) T(A,y:x) T(A,z':x)",
    "exchange, one line": "T(A,y:x) T(A,z:x) T(A,y':x) T(A,z':x)",
    "exchange, mixed": "T(A,y,z:x) T(A,y':x) T(A,y',z':x) T(A,z:x)",
    # A gate passes one that has all its controls, and inverts the control that it flips.
    "invert": "T(A:y) T(A,B,y:x) T(A:y) T(A,B,y':x)",
    # A gate passes any gate that reads its target, at the price of a third.
    "pass": "T(A:y) T(B,y:x) T(A:y) T(B,y:x) T(A,B:x)",
    "pass, inverted": "T(A,z:y) T(A,B,y:x) T(A,z:y) T(A,B,y':x) T(A,B,z':x)",
    # A controlled swap, built from either of its lines.
    "swap": "T(A,x:y) T(A,B,y:x) T(A,x:y) T(A,y:x) T(A,B,x:y) T(A,y:x)",
    "swap, inverted": "T(A,x':y) T(A,B,y':x) T(A,x':y) T(A,x:y) T(A,B,y:x) T(A,x:y)",
    # The outer gates of a swap need no control that the middle one has.
    "swap, fewer controls": "T(A,z,x:y) T(A,B,z,y:x) T(A,z,x:y) T(A,x:y) T(A,B,z,y:x) T(A,x:y)",
    # The four values of two lines, turned by one step from either of two starts.
    "turn": "T(A,x:y) T(A,y:x) T(A,x':y) T(A,y':x) T(A,x':y) T(A,y:x)",
}
