// Written by hand.
class Mine {}
