<?xml version="1.0"?>
<Database>
  <Platform>
    <Site><SiteName NameType="local">CREEK</SiteName></Site>
    <PlatformConfig ConfigName="creek">
      <ConfigSensor SensorNumber="1">
        <SensorName>stage</SensorName>
        <DataType Standard="SHEF-PE" Code="HG"/>
        <RecordingMode>F</RecordingMode>
        <RecordingInterval>00:15</RecordingInterval>
      </ConfigSensor>
      <ConfigSensor SensorNumber="2">
        <SensorName>battery</SensorName>
        <DataType Standard="SHEF-PE" Code="VB"/>
        <RecordingMode>F</RecordingMode>
        <RecordingInterval>01:00</RecordingInterval>
      </ConfigSensor>
      <DecodesScript ScriptName="ST">
        <FormatStatement Label="st">4x,8F(S,I,3,1),F(S,B,1,2)</FormatStatement>
        <ScriptSensor SensorNumber="1">
          <UnitConverter ToUnitsAbbr="ft"><Algorithm>linear</Algorithm><A>0.01</A></UnitConverter>
        </ScriptSensor>
        <ScriptSensor SensorNumber="2">
          <UnitConverter ToUnitsAbbr="V"><Algorithm>linear</Algorithm><A>0.234</A><B>10.6</B></UnitConverter>
        </ScriptSensor>
      </DecodesScript>
    </PlatformConfig>
    <TransportMedium MediumType="goes-self-timed" MediumId="CE344292">
      <DecodesScript ScriptName="ST"/>
      <ChannelNum>31</ChannelNum>
    </TransportMedium>
  </Platform>
</Database>
