SET LOCALE='UTF-8'.
GET FILE='haven.sav'.
SAVE OUTFILE='pspp.sav' /COMPRESSED.
SAVE OUTFILE='pspp.zsav' /ZCOMPRESSED.

* Labels of every awkward kind, in a legacy encoding.
NEW FILE.
SET LOCALE='windows-1252'.
DATA LIST LIST /ends (F1) kids (F2) same (F1) site (A12) at (TIME8) seen (DATETIME20) w (F1).
BEGIN DATA.
1 0 1 north 09:30:00 "01-JAN-2020 10:15:00" 1
2 1 2 south 10:00:00 "02-JAN-2020 00:00:00" 2
3 2 3 withheld 11:00:05 "03-JAN-2020 23:59:59" 1
4 99 4 north 12:00:00 "04-JAN-2020 01:00:00" 2
5 3 2 south 13:00:00 "05-JAN-2020 01:00:00" 1
END DATA.
VALUE LABELS ends 1 'Calm' 5 'Tense' /kids 99 'Refused' /same 1 'Low' 2 '...' 3 '...' 4 'High' /site 'north' 'Nordküste' 'south' 'Süd'.
MISSING VALUES site ('withheld').
WEIGHT BY w.
SAVE OUTFILE='pspp-labels.sav'.
