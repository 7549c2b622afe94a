<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up term with one of each element, for the fuzzer to damage. -->
<problem name="made-up" nrDays="7" slotsPerDay="288" nrWeeks="2">
  <optimization time="2" room="1" distribution="3" student="5"/>
  <rooms>
    <room id="1" capacity="30"><unavailable days="1000000" start="96" length="12" weeks="10"/></room>
    <room id="2" capacity="10"><travel room="1" value="2"/></room>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="20">
            <room id="1" penalty="0"/>
            <time days="1010000" start="96" length="10" weeks="11" penalty="0"/>
            <time days="0101000" start="108" length="10" weeks="11" penalty="2"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="2" limit="10" parent="1">
            <room id="1" penalty="4"/>
            <room id="2" penalty="0"/>
            <time days="0000100" start="120" length="22" weeks="10" penalty="0"/>
            <time days="0100000" start="120" length="22" weeks="01" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="2">
      <config id="2">
        <subpart id="3">
          <class id="3" limit="5" room="false">
            <time days="0100000" start="108" length="10" weeks="11" penalty="0"/>
            <time days="0000100" start="144" length="10" weeks="11" penalty="3"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="SameAttendees" required="true"><class id="1"/><class id="2"/></distribution>
    <distribution type="MaxDays(2)" penalty="2"><class id="1"/><class id="2"/><class id="3"/></distribution>
    <distribution type="MaxBlock(30,6)" penalty="1"><class id="2"/><class id="3"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="1"/><course id="2"/></student>
    <student id="2"><course id="1"/></student>
  </students>
</problem>
