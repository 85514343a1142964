<?xml version="1.0" encoding="UTF-8"?>
<!-- Extends the management model. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025">
  <interactions>
    <interactionClass><name>HLAinteractionRoot</name>
      <interactionClass><name>HLAmanager</name>
        <interactionClass><name>Audit</name><transportation>HLAreliable</transportation><order>Receive</order></interactionClass>
      </interactionClass>
    </interactionClass>
  </interactions>
</objectModel>
