class TextAfterCtrlZ {}
 left over /*
