<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="8 litre in-line six truck diesel" guid="{5b2d7508-3b66-4899-988f-70eb08f22c19}" description="Crankshaft stresses and fatigue from forces" generationTool="crankfmu 0.1.0" variableNamingConvention="structured" numberOfEventIndicators="0">
  <CoSimulation modelIdentifier="crankfmu" canHandleVariableCommunicationStepSize="true" canNotUseMemoryManagementFunctions="true" canGetAndSetFMUstate="true" canSerializeFMUstate="true"/>
  <UnitDefinitions>
    <Unit name="rad">
      <BaseUnit rad="1"/>
      <DisplayUnit name="deg" factor="57.29577951308232"/>
    </Unit>
    <Unit name="rad/s">
      <BaseUnit s="-1" rad="1"/>
      <DisplayUnit name="rpm" factor="9.549296585513721"/>
    </Unit>
    <Unit name="Pa">
      <BaseUnit kg="1" m="-1" s="-2"/>
      <DisplayUnit name="bar" factor="0.00001"/>
      <DisplayUnit name="MPa" factor="1e-6"/>
    </Unit>
    <Unit name="N">
      <BaseUnit kg="1" m="1" s="-2"/>
      <DisplayUnit name="kN" factor="0.001"/>
    </Unit>
    <Unit name="N.m">
      <BaseUnit kg="1" m="2" s="-2"/>
      <DisplayUnit name="kN.m" factor="0.001"/>
    </Unit>
    <Unit name="m">
      <BaseUnit m="1"/>
      <DisplayUnit name="mm" factor="1000.0"/>
      <DisplayUnit name="um" factor="1000000.0"/>
    </Unit>
    <Unit name="N/m">
      <BaseUnit kg="1" s="-2"/>
      <DisplayUnit name="MN/m" factor="1e-6"/>
    </Unit>
    <Unit name="W">
      <BaseUnit kg="1" m="2" s="-3"/>
      <DisplayUnit name="kW" factor="0.001"/>
    </Unit>
    <Unit name="m3/s">
      <BaseUnit m="3" s="-1"/>
      <DisplayUnit name="l/min" factor="60000.0"/>
    </Unit>
    <Unit name="Pa.s">
      <BaseUnit kg="1" m="-1" s="-1"/>
      <DisplayUnit name="mPa.s" factor="1000.0"/>
    </Unit>
    <Unit name="K">
      <BaseUnit K="1"/>
      <DisplayUnit name="degC" factor="1.0" offset="-273.15"/>
    </Unit>
  </UnitDefinitions>
  <LogCategories>
    <Category name="logStatusWarning"/>
    <Category name="logStatusError"/>
  </LogCategories>
  <DefaultExperiment startTime="0" stopTime="0.24" stepSize="0.00005555555555555555"/>
  <ModelVariables>
    <ScalarVariable name="crank_angle" valueReference="0" causality="input" variability="continuous" description="Angle from cylinder 1&apos;s firing top dead centre">
      <Real unit="rad" displayUnit="deg" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="speed" valueReference="1" causality="input" variability="continuous" description="Speed of the shaft, negative astern">
      <Real unit="rad/s" displayUnit="rpm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[1].F_radial" valueReference="2" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[1].F_tangential" valueReference="3" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[2].F_radial" valueReference="4" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[2].F_tangential" valueReference="5" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[3].F_radial" valueReference="6" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[3].F_tangential" valueReference="7" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[4].F_radial" valueReference="8" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[4].F_tangential" valueReference="9" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[5].F_radial" valueReference="10" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[5].F_tangential" valueReference="11" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[6].F_radial" valueReference="12" causality="input" variability="continuous" description="Total force of the rod on its pin, positive toward the shaft&apos;s axis">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="cylinder[6].F_tangential" valueReference="13" causality="input" variability="continuous" description="Total force of the rod on its pin, positive driving">
      <Real unit="N" displayUnit="kN" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="material.tensile_strength" valueReference="14" causality="parameter" variability="fixed" description="Tensile strength of the steel">
      <Real unit="Pa" displayUnit="MPa" start="850000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_radius" valueReference="15" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_radius" valueReference="16" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].web_thickness" valueReference="17" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].web_width" valueReference="18" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].front.M" valueReference="89" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].front.Q" valueReference="90" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].rear.M" valueReference="91" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].rear.Q" valueReference="92" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin.M_radial" valueReference="93" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin.M_tangential" valueReference="94" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin.torque" valueReference="95" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_front.sigma" valueReference="96" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_front.tau" valueReference="97" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_front.utilisation" valueReference="98" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_front.damage" valueReference="99" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_rear.sigma" valueReference="100" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_rear.tau" valueReference="101" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_rear.utilisation" valueReference="102" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].pin_fillet_rear.damage" valueReference="103" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_front.sigma" valueReference="104" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_front.tau" valueReference="105" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_front.utilisation" valueReference="106" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_front.damage" valueReference="107" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_rear.sigma" valueReference="108" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_rear.tau" valueReference="109" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_rear.utilisation" valueReference="110" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].journal_fillet_rear.damage" valueReference="111" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].oil_hole.sigma" valueReference="112" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].oil_hole.tau" valueReference="113" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].oil_hole.utilisation" valueReference="114" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[1].oil_hole.damage" valueReference="115" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_radius" valueReference="19" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_radius" valueReference="20" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].web_thickness" valueReference="21" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].web_width" valueReference="22" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].front.M" valueReference="116" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].front.Q" valueReference="117" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].rear.M" valueReference="118" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].rear.Q" valueReference="119" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin.M_radial" valueReference="120" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin.M_tangential" valueReference="121" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin.torque" valueReference="122" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_front.sigma" valueReference="123" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_front.tau" valueReference="124" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_front.utilisation" valueReference="125" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_front.damage" valueReference="126" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_rear.sigma" valueReference="127" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_rear.tau" valueReference="128" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_rear.utilisation" valueReference="129" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].pin_fillet_rear.damage" valueReference="130" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_front.sigma" valueReference="131" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_front.tau" valueReference="132" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_front.utilisation" valueReference="133" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_front.damage" valueReference="134" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_rear.sigma" valueReference="135" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_rear.tau" valueReference="136" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_rear.utilisation" valueReference="137" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].journal_fillet_rear.damage" valueReference="138" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].oil_hole.sigma" valueReference="139" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].oil_hole.tau" valueReference="140" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].oil_hole.utilisation" valueReference="141" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[2].oil_hole.damage" valueReference="142" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_radius" valueReference="23" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_radius" valueReference="24" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].web_thickness" valueReference="25" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].web_width" valueReference="26" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].front.M" valueReference="143" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].front.Q" valueReference="144" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].rear.M" valueReference="145" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].rear.Q" valueReference="146" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin.M_radial" valueReference="147" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin.M_tangential" valueReference="148" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin.torque" valueReference="149" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_front.sigma" valueReference="150" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_front.tau" valueReference="151" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_front.utilisation" valueReference="152" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_front.damage" valueReference="153" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_rear.sigma" valueReference="154" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_rear.tau" valueReference="155" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_rear.utilisation" valueReference="156" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].pin_fillet_rear.damage" valueReference="157" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_front.sigma" valueReference="158" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_front.tau" valueReference="159" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_front.utilisation" valueReference="160" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_front.damage" valueReference="161" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_rear.sigma" valueReference="162" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_rear.tau" valueReference="163" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_rear.utilisation" valueReference="164" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].journal_fillet_rear.damage" valueReference="165" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].oil_hole.sigma" valueReference="166" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].oil_hole.tau" valueReference="167" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].oil_hole.utilisation" valueReference="168" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[3].oil_hole.damage" valueReference="169" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_radius" valueReference="27" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_radius" valueReference="28" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].web_thickness" valueReference="29" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].web_width" valueReference="30" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].front.M" valueReference="170" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].front.Q" valueReference="171" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].rear.M" valueReference="172" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].rear.Q" valueReference="173" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin.M_radial" valueReference="174" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin.M_tangential" valueReference="175" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin.torque" valueReference="176" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_front.sigma" valueReference="177" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_front.tau" valueReference="178" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_front.utilisation" valueReference="179" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_front.damage" valueReference="180" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_rear.sigma" valueReference="181" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_rear.tau" valueReference="182" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_rear.utilisation" valueReference="183" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].pin_fillet_rear.damage" valueReference="184" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_front.sigma" valueReference="185" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_front.tau" valueReference="186" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_front.utilisation" valueReference="187" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_front.damage" valueReference="188" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_rear.sigma" valueReference="189" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_rear.tau" valueReference="190" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_rear.utilisation" valueReference="191" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].journal_fillet_rear.damage" valueReference="192" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].oil_hole.sigma" valueReference="193" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].oil_hole.tau" valueReference="194" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].oil_hole.utilisation" valueReference="195" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[4].oil_hole.damage" valueReference="196" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_radius" valueReference="31" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_radius" valueReference="32" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].web_thickness" valueReference="33" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].web_width" valueReference="34" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].front.M" valueReference="197" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].front.Q" valueReference="198" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].rear.M" valueReference="199" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].rear.Q" valueReference="200" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin.M_radial" valueReference="201" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin.M_tangential" valueReference="202" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin.torque" valueReference="203" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_front.sigma" valueReference="204" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_front.tau" valueReference="205" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_front.utilisation" valueReference="206" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_front.damage" valueReference="207" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_rear.sigma" valueReference="208" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_rear.tau" valueReference="209" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_rear.utilisation" valueReference="210" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].pin_fillet_rear.damage" valueReference="211" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_front.sigma" valueReference="212" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_front.tau" valueReference="213" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_front.utilisation" valueReference="214" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_front.damage" valueReference="215" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_rear.sigma" valueReference="216" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_rear.tau" valueReference="217" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_rear.utilisation" valueReference="218" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].journal_fillet_rear.damage" valueReference="219" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].oil_hole.sigma" valueReference="220" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].oil_hole.tau" valueReference="221" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].oil_hole.utilisation" valueReference="222" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[5].oil_hole.damage" valueReference="223" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_radius" valueReference="35" causality="parameter" variability="fixed" description="Radius of the pin&apos;s fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_radius" valueReference="36" causality="parameter" variability="fixed" description="Radius of the journals&apos; fillets">
      <Real unit="m" displayUnit="mm" start="0.005"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].web_thickness" valueReference="37" causality="parameter" variability="fixed" description="Thickness of the webs; spans and masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.0225"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].web_width" valueReference="38" causality="parameter" variability="fixed" description="Width of the webs; masses stay as they are">
      <Real unit="m" displayUnit="mm" start="0.107"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].front.M" valueReference="224" causality="output" variability="continuous" description="Bending moment at the front web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].front.Q" valueReference="225" causality="output" variability="continuous" description="Radial force in the front web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].rear.M" valueReference="226" causality="output" variability="continuous" description="Bending moment at the rear web&apos;s centre, positive when it opens the throw">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].rear.Q" valueReference="227" causality="output" variability="continuous" description="Radial force in the rear web, positive when it compresses the web">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin.M_radial" valueReference="228" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension facing the axis">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin.M_tangential" valueReference="229" causality="output" variability="continuous" description="Bending moment at the pin&apos;s centre, positive with tension on the leading side">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin.torque" valueReference="230" causality="output" variability="continuous" description="Torque in the pin">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_front.sigma" valueReference="231" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_front.tau" valueReference="232" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_front.utilisation" valueReference="233" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_front.damage" valueReference="234" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_rear.sigma" valueReference="235" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_rear.tau" valueReference="236" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_rear.utilisation" valueReference="237" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].pin_fillet_rear.damage" valueReference="238" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_front.sigma" valueReference="239" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_front.tau" valueReference="240" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_front.utilisation" valueReference="241" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_front.damage" valueReference="242" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_rear.sigma" valueReference="243" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_rear.tau" valueReference="244" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_rear.utilisation" valueReference="245" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].journal_fillet_rear.damage" valueReference="246" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].oil_hole.sigma" valueReference="247" causality="output" variability="continuous" description="Bending stress with its concentration, positive in tension">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].oil_hole.tau" valueReference="248" causality="output" variability="continuous" description="Torsional stress with its concentration">
      <Real unit="Pa" displayUnit="MPa"/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].oil_hole.utilisation" valueReference="249" causality="output" variability="continuous" description="Fatigue utilisation over the last complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="throw[6].oil_hole.damage" valueReference="250" causality="output" variability="continuous" description="Miner&apos;s sum over the whole run; zero until the fatigue limit is exceeded">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].stiffness" valueReference="39" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="980000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].offset_y" valueReference="40" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].offset_z" valueReference="41" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].Fy" valueReference="68" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].Fz" valueReference="69" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[1].F" valueReference="70" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].stiffness" valueReference="42" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="1080000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].offset_y" valueReference="43" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].offset_z" valueReference="44" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].Fy" valueReference="71" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].Fz" valueReference="72" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[2].F" valueReference="73" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].stiffness" valueReference="45" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="1080000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].offset_y" valueReference="46" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].offset_z" valueReference="47" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].Fy" valueReference="74" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].Fz" valueReference="75" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[3].F" valueReference="76" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].stiffness" valueReference="48" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="880000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].offset_y" valueReference="49" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].offset_z" valueReference="50" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].Fy" valueReference="77" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].Fz" valueReference="78" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[4].F" valueReference="79" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].stiffness" valueReference="51" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="1080000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].offset_y" valueReference="52" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].offset_z" valueReference="53" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].Fy" valueReference="80" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].Fz" valueReference="81" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[5].F" valueReference="82" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].stiffness" valueReference="54" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="1080000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].offset_y" valueReference="55" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].offset_z" valueReference="56" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].Fy" valueReference="83" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].Fz" valueReference="84" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[6].F" valueReference="85" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].stiffness" valueReference="57" causality="parameter" variability="fixed" description="Radial stiffness; 1e20 or more is rigid">
      <Real unit="N/m" displayUnit="MN/m" start="980000000.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].offset_y" valueReference="58" causality="parameter" variability="fixed" description="Displacement of the bearing along y">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].offset_z" valueReference="59" causality="parameter" variability="fixed" description="Displacement of the bearing along z, upward">
      <Real unit="m" displayUnit="mm" start="0.0"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].Fy" valueReference="86" causality="output" variability="continuous" description="Force of the shaft on the bearing, along y">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].Fz" valueReference="87" causality="output" variability="continuous" description="Force of the shaft on the bearing, along z, upward">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="bearing[7].F" valueReference="88" causality="output" variability="continuous" description="Magnitude of the force of the shaft on the bearing">
      <Real unit="N" displayUnit="kN"/>
    </ScalarVariable>
    <ScalarVariable name="settle_cycles" valueReference="60" causality="parameter" variability="fixed" description="Working cycles at the start that utilisation_max, utilisation_overall and damage leave out">
      <Integer start="0"/>
    </ScalarVariable>
    <ScalarVariable name="journal[1].torque" valueReference="61" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[2].torque" valueReference="62" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[3].torque" valueReference="63" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[4].torque" valueReference="64" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[5].torque" valueReference="65" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[6].torque" valueReference="66" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="journal[7].torque" valueReference="67" causality="output" variability="continuous" description="Torque in the journal, positive when the front drives the rear">
      <Real unit="N.m" displayUnit="kN.m"/>
    </ScalarVariable>
    <ScalarVariable name="utilisation" valueReference="251" causality="output" variability="continuous" description="Highest fatigue utilisation on the shaft; 1 is the fatigue limit">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="damage" valueReference="252" causality="output" variability="continuous" description="Highest Miner&apos;s sum on the shaft">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="critical_location" valueReference="253" causality="output" variability="discrete" description="Name of the location with the highest utilisation">
      <String/>
    </ScalarVariable>
    <ScalarVariable name="cycles" valueReference="254" causality="output" variability="discrete" description="Number of complete working cycles">
      <Integer/>
    </ScalarVariable>
    <ScalarVariable name="evaluated_angle" valueReference="255" causality="output" variability="continuous" description="Crank angle that the outputs belong to">
      <Real unit="rad" displayUnit="deg"/>
    </ScalarVariable>
    <ScalarVariable name="utilisation_max" valueReference="256" causality="output" variability="continuous" description="Highest utilisation of any complete working cycle">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="utilisation_overall" valueReference="257" causality="output" variability="continuous" description="Utilisation from the stress ranges of the whole run, including slow changes">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="indicated_power" valueReference="258" causality="output" variability="continuous" description="Power that the rods put into the shaft in the last complete working cycle">
      <Real unit="W" displayUnit="kW"/>
    </ScalarVariable>
    <ScalarVariable name="input_error" valueReference="259" causality="output" variability="continuous" description="Share of the forces that lies across their rods in the last complete working cycle, from 0 to 1">
      <Real/>
    </ScalarVariable>
    <ScalarVariable name="warnings" valueReference="260" causality="output" variability="discrete" description="Number of warnings logged">
      <Integer/>
    </ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs>
      <Unknown index="20" dependencies=""/>
      <Unknown index="21" dependencies=""/>
      <Unknown index="22" dependencies=""/>
      <Unknown index="23" dependencies=""/>
      <Unknown index="24" dependencies=""/>
      <Unknown index="25" dependencies=""/>
      <Unknown index="26" dependencies=""/>
      <Unknown index="27" dependencies=""/>
      <Unknown index="28" dependencies=""/>
      <Unknown index="29" dependencies=""/>
      <Unknown index="30" dependencies=""/>
      <Unknown index="31" dependencies=""/>
      <Unknown index="32" dependencies=""/>
      <Unknown index="33" dependencies=""/>
      <Unknown index="34" dependencies=""/>
      <Unknown index="35" dependencies=""/>
      <Unknown index="36" dependencies=""/>
      <Unknown index="37" dependencies=""/>
      <Unknown index="38" dependencies=""/>
      <Unknown index="39" dependencies=""/>
      <Unknown index="40" dependencies=""/>
      <Unknown index="41" dependencies=""/>
      <Unknown index="42" dependencies=""/>
      <Unknown index="43" dependencies=""/>
      <Unknown index="44" dependencies=""/>
      <Unknown index="45" dependencies=""/>
      <Unknown index="46" dependencies=""/>
      <Unknown index="51" dependencies=""/>
      <Unknown index="52" dependencies=""/>
      <Unknown index="53" dependencies=""/>
      <Unknown index="54" dependencies=""/>
      <Unknown index="55" dependencies=""/>
      <Unknown index="56" dependencies=""/>
      <Unknown index="57" dependencies=""/>
      <Unknown index="58" dependencies=""/>
      <Unknown index="59" dependencies=""/>
      <Unknown index="60" dependencies=""/>
      <Unknown index="61" dependencies=""/>
      <Unknown index="62" dependencies=""/>
      <Unknown index="63" dependencies=""/>
      <Unknown index="64" dependencies=""/>
      <Unknown index="65" dependencies=""/>
      <Unknown index="66" dependencies=""/>
      <Unknown index="67" dependencies=""/>
      <Unknown index="68" dependencies=""/>
      <Unknown index="69" dependencies=""/>
      <Unknown index="70" dependencies=""/>
      <Unknown index="71" dependencies=""/>
      <Unknown index="72" dependencies=""/>
      <Unknown index="73" dependencies=""/>
      <Unknown index="74" dependencies=""/>
      <Unknown index="75" dependencies=""/>
      <Unknown index="76" dependencies=""/>
      <Unknown index="77" dependencies=""/>
      <Unknown index="82" dependencies=""/>
      <Unknown index="83" dependencies=""/>
      <Unknown index="84" dependencies=""/>
      <Unknown index="85" dependencies=""/>
      <Unknown index="86" dependencies=""/>
      <Unknown index="87" dependencies=""/>
      <Unknown index="88" dependencies=""/>
      <Unknown index="89" dependencies=""/>
      <Unknown index="90" dependencies=""/>
      <Unknown index="91" dependencies=""/>
      <Unknown index="92" dependencies=""/>
      <Unknown index="93" dependencies=""/>
      <Unknown index="94" dependencies=""/>
      <Unknown index="95" dependencies=""/>
      <Unknown index="96" dependencies=""/>
      <Unknown index="97" dependencies=""/>
      <Unknown index="98" dependencies=""/>
      <Unknown index="99" dependencies=""/>
      <Unknown index="100" dependencies=""/>
      <Unknown index="101" dependencies=""/>
      <Unknown index="102" dependencies=""/>
      <Unknown index="103" dependencies=""/>
      <Unknown index="104" dependencies=""/>
      <Unknown index="105" dependencies=""/>
      <Unknown index="106" dependencies=""/>
      <Unknown index="107" dependencies=""/>
      <Unknown index="108" dependencies=""/>
      <Unknown index="113" dependencies=""/>
      <Unknown index="114" dependencies=""/>
      <Unknown index="115" dependencies=""/>
      <Unknown index="116" dependencies=""/>
      <Unknown index="117" dependencies=""/>
      <Unknown index="118" dependencies=""/>
      <Unknown index="119" dependencies=""/>
      <Unknown index="120" dependencies=""/>
      <Unknown index="121" dependencies=""/>
      <Unknown index="122" dependencies=""/>
      <Unknown index="123" dependencies=""/>
      <Unknown index="124" dependencies=""/>
      <Unknown index="125" dependencies=""/>
      <Unknown index="126" dependencies=""/>
      <Unknown index="127" dependencies=""/>
      <Unknown index="128" dependencies=""/>
      <Unknown index="129" dependencies=""/>
      <Unknown index="130" dependencies=""/>
      <Unknown index="131" dependencies=""/>
      <Unknown index="132" dependencies=""/>
      <Unknown index="133" dependencies=""/>
      <Unknown index="134" dependencies=""/>
      <Unknown index="135" dependencies=""/>
      <Unknown index="136" dependencies=""/>
      <Unknown index="137" dependencies=""/>
      <Unknown index="138" dependencies=""/>
      <Unknown index="139" dependencies=""/>
      <Unknown index="144" dependencies=""/>
      <Unknown index="145" dependencies=""/>
      <Unknown index="146" dependencies=""/>
      <Unknown index="147" dependencies=""/>
      <Unknown index="148" dependencies=""/>
      <Unknown index="149" dependencies=""/>
      <Unknown index="150" dependencies=""/>
      <Unknown index="151" dependencies=""/>
      <Unknown index="152" dependencies=""/>
      <Unknown index="153" dependencies=""/>
      <Unknown index="154" dependencies=""/>
      <Unknown index="155" dependencies=""/>
      <Unknown index="156" dependencies=""/>
      <Unknown index="157" dependencies=""/>
      <Unknown index="158" dependencies=""/>
      <Unknown index="159" dependencies=""/>
      <Unknown index="160" dependencies=""/>
      <Unknown index="161" dependencies=""/>
      <Unknown index="162" dependencies=""/>
      <Unknown index="163" dependencies=""/>
      <Unknown index="164" dependencies=""/>
      <Unknown index="165" dependencies=""/>
      <Unknown index="166" dependencies=""/>
      <Unknown index="167" dependencies=""/>
      <Unknown index="168" dependencies=""/>
      <Unknown index="169" dependencies=""/>
      <Unknown index="170" dependencies=""/>
      <Unknown index="175" dependencies=""/>
      <Unknown index="176" dependencies=""/>
      <Unknown index="177" dependencies=""/>
      <Unknown index="178" dependencies=""/>
      <Unknown index="179" dependencies=""/>
      <Unknown index="180" dependencies=""/>
      <Unknown index="181" dependencies=""/>
      <Unknown index="182" dependencies=""/>
      <Unknown index="183" dependencies=""/>
      <Unknown index="184" dependencies=""/>
      <Unknown index="185" dependencies=""/>
      <Unknown index="186" dependencies=""/>
      <Unknown index="187" dependencies=""/>
      <Unknown index="188" dependencies=""/>
      <Unknown index="189" dependencies=""/>
      <Unknown index="190" dependencies=""/>
      <Unknown index="191" dependencies=""/>
      <Unknown index="192" dependencies=""/>
      <Unknown index="193" dependencies=""/>
      <Unknown index="194" dependencies=""/>
      <Unknown index="195" dependencies=""/>
      <Unknown index="196" dependencies=""/>
      <Unknown index="197" dependencies=""/>
      <Unknown index="198" dependencies=""/>
      <Unknown index="199" dependencies=""/>
      <Unknown index="200" dependencies=""/>
      <Unknown index="201" dependencies=""/>
      <Unknown index="205" dependencies=""/>
      <Unknown index="206" dependencies=""/>
      <Unknown index="207" dependencies=""/>
      <Unknown index="211" dependencies=""/>
      <Unknown index="212" dependencies=""/>
      <Unknown index="213" dependencies=""/>
      <Unknown index="217" dependencies=""/>
      <Unknown index="218" dependencies=""/>
      <Unknown index="219" dependencies=""/>
      <Unknown index="223" dependencies=""/>
      <Unknown index="224" dependencies=""/>
      <Unknown index="225" dependencies=""/>
      <Unknown index="229" dependencies=""/>
      <Unknown index="230" dependencies=""/>
      <Unknown index="231" dependencies=""/>
      <Unknown index="235" dependencies=""/>
      <Unknown index="236" dependencies=""/>
      <Unknown index="237" dependencies=""/>
      <Unknown index="241" dependencies=""/>
      <Unknown index="242" dependencies=""/>
      <Unknown index="243" dependencies=""/>
      <Unknown index="245" dependencies=""/>
      <Unknown index="246" dependencies=""/>
      <Unknown index="247" dependencies=""/>
      <Unknown index="248" dependencies=""/>
      <Unknown index="249" dependencies=""/>
      <Unknown index="250" dependencies=""/>
      <Unknown index="251" dependencies=""/>
      <Unknown index="252" dependencies=""/>
      <Unknown index="253" dependencies=""/>
      <Unknown index="254" dependencies=""/>
      <Unknown index="255" dependencies=""/>
      <Unknown index="256" dependencies=""/>
      <Unknown index="257" dependencies=""/>
      <Unknown index="258" dependencies=""/>
      <Unknown index="259" dependencies=""/>
      <Unknown index="260" dependencies=""/>
      <Unknown index="261" dependencies=""/>
    </Outputs>
    <InitialUnknowns>
      <Unknown index="20"/>
      <Unknown index="21"/>
      <Unknown index="22"/>
      <Unknown index="23"/>
      <Unknown index="24"/>
      <Unknown index="25"/>
      <Unknown index="26"/>
      <Unknown index="27"/>
      <Unknown index="28"/>
      <Unknown index="29"/>
      <Unknown index="30"/>
      <Unknown index="31"/>
      <Unknown index="32"/>
      <Unknown index="33"/>
      <Unknown index="34"/>
      <Unknown index="35"/>
      <Unknown index="36"/>
      <Unknown index="37"/>
      <Unknown index="38"/>
      <Unknown index="39"/>
      <Unknown index="40"/>
      <Unknown index="41"/>
      <Unknown index="42"/>
      <Unknown index="43"/>
      <Unknown index="44"/>
      <Unknown index="45"/>
      <Unknown index="46"/>
      <Unknown index="51"/>
      <Unknown index="52"/>
      <Unknown index="53"/>
      <Unknown index="54"/>
      <Unknown index="55"/>
      <Unknown index="56"/>
      <Unknown index="57"/>
      <Unknown index="58"/>
      <Unknown index="59"/>
      <Unknown index="60"/>
      <Unknown index="61"/>
      <Unknown index="62"/>
      <Unknown index="63"/>
      <Unknown index="64"/>
      <Unknown index="65"/>
      <Unknown index="66"/>
      <Unknown index="67"/>
      <Unknown index="68"/>
      <Unknown index="69"/>
      <Unknown index="70"/>
      <Unknown index="71"/>
      <Unknown index="72"/>
      <Unknown index="73"/>
      <Unknown index="74"/>
      <Unknown index="75"/>
      <Unknown index="76"/>
      <Unknown index="77"/>
      <Unknown index="82"/>
      <Unknown index="83"/>
      <Unknown index="84"/>
      <Unknown index="85"/>
      <Unknown index="86"/>
      <Unknown index="87"/>
      <Unknown index="88"/>
      <Unknown index="89"/>
      <Unknown index="90"/>
      <Unknown index="91"/>
      <Unknown index="92"/>
      <Unknown index="93"/>
      <Unknown index="94"/>
      <Unknown index="95"/>
      <Unknown index="96"/>
      <Unknown index="97"/>
      <Unknown index="98"/>
      <Unknown index="99"/>
      <Unknown index="100"/>
      <Unknown index="101"/>
      <Unknown index="102"/>
      <Unknown index="103"/>
      <Unknown index="104"/>
      <Unknown index="105"/>
      <Unknown index="106"/>
      <Unknown index="107"/>
      <Unknown index="108"/>
      <Unknown index="113"/>
      <Unknown index="114"/>
      <Unknown index="115"/>
      <Unknown index="116"/>
      <Unknown index="117"/>
      <Unknown index="118"/>
      <Unknown index="119"/>
      <Unknown index="120"/>
      <Unknown index="121"/>
      <Unknown index="122"/>
      <Unknown index="123"/>
      <Unknown index="124"/>
      <Unknown index="125"/>
      <Unknown index="126"/>
      <Unknown index="127"/>
      <Unknown index="128"/>
      <Unknown index="129"/>
      <Unknown index="130"/>
      <Unknown index="131"/>
      <Unknown index="132"/>
      <Unknown index="133"/>
      <Unknown index="134"/>
      <Unknown index="135"/>
      <Unknown index="136"/>
      <Unknown index="137"/>
      <Unknown index="138"/>
      <Unknown index="139"/>
      <Unknown index="144"/>
      <Unknown index="145"/>
      <Unknown index="146"/>
      <Unknown index="147"/>
      <Unknown index="148"/>
      <Unknown index="149"/>
      <Unknown index="150"/>
      <Unknown index="151"/>
      <Unknown index="152"/>
      <Unknown index="153"/>
      <Unknown index="154"/>
      <Unknown index="155"/>
      <Unknown index="156"/>
      <Unknown index="157"/>
      <Unknown index="158"/>
      <Unknown index="159"/>
      <Unknown index="160"/>
      <Unknown index="161"/>
      <Unknown index="162"/>
      <Unknown index="163"/>
      <Unknown index="164"/>
      <Unknown index="165"/>
      <Unknown index="166"/>
      <Unknown index="167"/>
      <Unknown index="168"/>
      <Unknown index="169"/>
      <Unknown index="170"/>
      <Unknown index="175"/>
      <Unknown index="176"/>
      <Unknown index="177"/>
      <Unknown index="178"/>
      <Unknown index="179"/>
      <Unknown index="180"/>
      <Unknown index="181"/>
      <Unknown index="182"/>
      <Unknown index="183"/>
      <Unknown index="184"/>
      <Unknown index="185"/>
      <Unknown index="186"/>
      <Unknown index="187"/>
      <Unknown index="188"/>
      <Unknown index="189"/>
      <Unknown index="190"/>
      <Unknown index="191"/>
      <Unknown index="192"/>
      <Unknown index="193"/>
      <Unknown index="194"/>
      <Unknown index="195"/>
      <Unknown index="196"/>
      <Unknown index="197"/>
      <Unknown index="198"/>
      <Unknown index="199"/>
      <Unknown index="200"/>
      <Unknown index="201"/>
      <Unknown index="205"/>
      <Unknown index="206"/>
      <Unknown index="207"/>
      <Unknown index="211"/>
      <Unknown index="212"/>
      <Unknown index="213"/>
      <Unknown index="217"/>
      <Unknown index="218"/>
      <Unknown index="219"/>
      <Unknown index="223"/>
      <Unknown index="224"/>
      <Unknown index="225"/>
      <Unknown index="229"/>
      <Unknown index="230"/>
      <Unknown index="231"/>
      <Unknown index="235"/>
      <Unknown index="236"/>
      <Unknown index="237"/>
      <Unknown index="241"/>
      <Unknown index="242"/>
      <Unknown index="243"/>
      <Unknown index="245"/>
      <Unknown index="246"/>
      <Unknown index="247"/>
      <Unknown index="248"/>
      <Unknown index="249"/>
      <Unknown index="250"/>
      <Unknown index="251"/>
      <Unknown index="252"/>
      <Unknown index="253"/>
      <Unknown index="254"/>
      <Unknown index="255"/>
      <Unknown index="256"/>
      <Unknown index="257"/>
      <Unknown index="258"/>
      <Unknown index="259"/>
      <Unknown index="260"/>
      <Unknown index="261"/>
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
