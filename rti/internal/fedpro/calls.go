package fedpro

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// service is one of the protocol's calls, as the core's op.
type service struct {
	op        wire.Op
	flags     wire.Flags
	code      uint32
	arguments []argument // the request's fields
	result    part       // the response's, if it has one
}

func does(op wire.Op, arguments ...argument) service { return service{op: op, arguments: arguments} }
func advance(s timemgmt.Service) service             { return does(wire.Advance, target).of(uint32(s)) }

func (s service) with(flags wire.Flags) service { s.flags = flags; return s }
func (s service) of(code uint32) service        { s.code = code; return s }
func (s service) gives(result part) service     { s.result = result; return s }

// calls are by their fields of CallRequest.
var calls = [...]service{
	// Federation management.
	1:  does(Connect),                                                    // connect
	2:  does(Connect, credentials),                                       // connectWithCredentials
	3:  does(Connect, configuration).gives(ofConfiguration),              // connectWithConfiguration
	4:  does(Connect, configuration, credentials).gives(ofConfiguration), // connectWithConfigurationAndCredentials
	5:  does(Disconnect),                                                 // disconnect
	6:  does(wire.CreateFederation, federation, module),                  // createFederationExecution
	7:  does(wire.CreateFederation, federation, module, timeName),        // createFederationExecutionWithTime
	8:  does(wire.CreateFederation, federation, modules),                 // createFederationExecutionWithModules
	9:  does(wire.CreateFederation, federation, modules, timeName),       // createFederationExecutionWithModulesAndTime
	10: does(wire.CreateFederation, federation, modules, mim),            // createFederationExecutionWithMIM
	11: does(wire.CreateFederation, federation, modules, mim, timeName),  // createFederationExecutionWithMIMAndTime
	12: does(wire.DestroyFederation, federation),                         // destroyFederationExecution
	13: does(wire.ListFederations),                                       // listFederationExecutions
	14: does(wire.ListMembers, federation),                               // listFederationExecutionMembers
	15: does(wire.Join, text, federation).gives(ofJoin),                  // joinFederationExecution
	16: does(wire.Join, text, federation, modules).gives(ofJoin),         // joinFederationExecutionWithModules
	17: does(wire.Join, name, text, federation).gives(ofJoin),            // joinFederationExecutionWithName
	18: does(wire.Join, name, text, federation, modules).gives(ofJoin),   // joinFederationExecutionWithNameAndModules
	19: does(wire.Resign, enumerator),                                    // resignFederationExecution
	20: does(wire.RegisterSyncPoint, name, tag),                          // registerFederationSynchronizationPoint
	21: does(wire.RegisterSyncPoint, name, tag, handles),                 // registerFederationSynchronizationPointWithSet
	22: does(wire.AchieveSyncPoint, name, yes),                           // synchronizationPointAchieved
	23: does(wire.RequestSave, name),                                     // requestFederationSave
	24: does(wire.RequestSave, name, time),                               // requestFederationSaveWithTime
	25: does(wire.BeginSave),                                             // federateSaveBegun
	26: does(wire.CompleteSave).with(wire.Yes),                           // federateSaveComplete
	27: does(wire.CompleteSave),                                          // federateSaveNotComplete
	28: does(wire.AbortSave),                                             // abortFederationSave
	29: does(wire.QuerySave),                                             // queryFederationSaveStatus
	30: does(wire.RequestRestore, name),                                  // requestFederationRestore
	31: does(wire.CompleteRestore).with(wire.Yes),                        // federateRestoreComplete
	32: does(wire.CompleteRestore),                                       // federateRestoreNotComplete
	33: does(wire.AbortRestore),                                          // abortFederationRestore
	34: does(wire.QueryRestore),                                          // queryFederationRestoreStatus

	// Declaration management.
	35: does(wire.PublishAttributes, class, handles),                            // publishObjectClassAttributes
	36: does(wire.UnpublishAttributes, class).with(wire.All),                    // unpublishObjectClass
	37: does(wire.UnpublishAttributes, class, handles),                          // unpublishObjectClassAttributes
	38: does(wire.PublishInteraction, class),                                    // publishInteractionClass
	39: does(wire.UnpublishInteraction, class),                                  // unpublishInteractionClass
	40: does(wire.PublishDirected, class, handles),                              // publishObjectClassDirectedInteractions
	41: does(wire.UnpublishDirected, class).with(wire.All),                      // unpublishObjectClassDirectedInteractions
	42: does(wire.UnpublishDirected, class, handles),                            // unpublishObjectClassDirectedInteractionsWithSet
	43: does(wire.SubscribeAttributes, class, handles),                          // subscribeObjectClassAttributes
	44: does(wire.SubscribeAttributes, class, handles, text),                    // subscribeObjectClassAttributesWithRate
	45: does(wire.SubscribeAttributes, class, handles).with(wire.Passive),       // subscribeObjectClassAttributesPassively
	46: does(wire.SubscribeAttributes, class, handles, text).with(wire.Passive), // subscribeObjectClassAttributesPassivelyWithRate
	47: does(wire.UnsubscribeAttributes, class).with(wire.All),                  // unsubscribeObjectClass
	48: does(wire.UnsubscribeAttributes, class, handles),                        // unsubscribeObjectClassAttributes
	49: does(wire.SubscribeInteraction, class),                                  // subscribeInteractionClass
	50: does(wire.SubscribeInteraction, class).with(wire.Passive),               // subscribeInteractionClassPassively
	51: does(wire.UnsubscribeInteraction, class),                                // unsubscribeInteractionClass
	52: does(wire.SubscribeDirected, class, handles),                            // subscribeObjectClassDirectedInteractions
	53: does(wire.SubscribeDirected, class, handles).with(wire.Yes),             // subscribeObjectClassDirectedInteractionsUniversally
	54: does(wire.UnsubscribeDirected, class).with(wire.All),                    // unsubscribeObjectClassDirectedInteractions
	55: does(wire.UnsubscribeDirected, class, handles),                          // unsubscribeObjectClassDirectedInteractionsWithSet

	// Object management.
	56: does(wire.ReserveName, name),                                               // reserveObjectInstanceName
	57: does(wire.ReleaseName, name),                                               // releaseObjectInstanceName
	58: does(wire.ReserveNames, names),                                             // reserveMultipleObjectInstanceNames
	59: does(wire.ReleaseNames, names),                                             // releaseMultipleObjectInstanceNames
	60: does(wire.Register, class).gives(ofObject),                                 // registerObjectInstance
	61: does(wire.Register, class, reservedName).gives(ofObject),                   // registerObjectInstanceWithName
	62: does(wire.Update, object, values, tag),                                     // updateAttributeValues
	63: does(wire.Update, object, values, tag, time).gives(ofSending),              // updateAttributeValuesWithTime
	64: does(wire.Send, class, values, tag),                                        // sendInteraction
	65: does(wire.Send, class, values, tag, time).gives(ofSending),                 // sendInteractionWithTime
	66: does(wire.SendDirected, class, object, values, tag),                        // sendDirectedInteraction
	67: does(wire.SendDirected, class, object, values, tag, time).gives(ofSending), // sendDirectedInteractionWithTime
	68: does(wire.Delete, object, tag),                                             // deleteObjectInstance
	69: does(wire.Delete, object, tag, time).gives(ofSending),                      // deleteObjectInstanceWithTime
	70: does(wire.LocalDelete, object),                                             // localDeleteObjectInstance
	71: does(wire.RequestObjectValues, object, handles, tag),                       // requestInstanceAttributeValueUpdate
	72: does(wire.RequestClassValues, class, handles, tag),                         // requestClassAttributeValueUpdate
	73: does(wire.ChangeAttributeTransportation, object, handles, subject),         // requestAttributeTransportationTypeChange
	74: does(wire.ChangeDefaultAttributeTransportation, class, handles, subject),   // changeDefaultAttributeTransportationType
	75: does(wire.QueryAttributeTransportation, object, attribute),                 // queryAttributeTransportationType
	76: does(wire.ChangeInteractionTransportation, class, subject),                 // requestInteractionTransportationTypeChange
	77: does(wire.QueryInteractionTransportation, federate, class),                 // queryInteractionTransportationType

	// Ownership management.
	78: does(wire.Divest, object, handles, tag),                          // unconditionalAttributeOwnershipDivestiture
	79: does(wire.NegotiateDivestiture, object, handles, tag),            // negotiatedAttributeOwnershipDivestiture
	80: does(wire.ConfirmDivestiture, object, handles, tag),              // confirmDivestiture
	81: does(wire.Acquire, object, handles, tag),                         // attributeOwnershipAcquisition
	82: does(wire.AcquireIfAvailable, object, handles, tag),              // attributeOwnershipAcquisitionIfAvailable
	83: does(wire.DenyRelease, object, handles, tag),                     // attributeOwnershipReleaseDenied
	84: does(wire.DivestIfWanted, object, handles, tag).gives(ofHandles), // attributeOwnershipDivestitureIfWanted
	85: does(wire.CancelDivestiture, object, handles),                    // cancelNegotiatedAttributeOwnershipDivestiture
	86: does(wire.CancelAcquisition, object, handles),                    // cancelAttributeOwnershipAcquisition
	87: does(wire.QueryOwnership, object, handles),                       // queryAttributeOwnership
	88: does(wire.IsOwned, object, attribute).gives(ofYes),               // isAttributeOwnedByFederate

	// Time management.
	89:  does(wire.EnableRegulation, lookahead),                             // enableTimeRegulation
	90:  does(wire.DisableRegulation),                                       // disableTimeRegulation
	91:  does(wire.EnableConstraint),                                        // enableTimeConstrained
	92:  does(wire.DisableConstraint),                                       // disableTimeConstrained
	93:  advance(timemgmt.TimeAdvanceRequest),                               // timeAdvanceRequest
	94:  advance(timemgmt.TimeAdvanceRequestAvailable),                      // timeAdvanceRequestAvailable
	95:  advance(timemgmt.NextMessageRequest),                               // nextMessageRequest
	96:  advance(timemgmt.NextMessageRequestAvailable),                      // nextMessageRequestAvailable
	97:  advance(timemgmt.FlushQueueRequest),                                // flushQueueRequest
	98:  does(wire.EnableAsynchronous),                                      // enableAsynchronousDelivery
	99:  does(wire.DisableAsynchronous),                                     // disableAsynchronousDelivery
	100: does(wire.QueryGALT).gives(ofTimeIfAny),                            // queryGALT
	101: does(wire.QueryTime).gives(ofTime),                                 // queryLogicalTime
	102: does(wire.QueryLITS).gives(ofTimeIfAny),                            // queryLITS
	103: does(wire.ModifyLookahead, lookahead),                              // modifyLookahead
	104: does(wire.QueryLookahead).gives(ofTime),                            // queryLookahead
	105: does(wire.Retract, retraction),                                     // retract
	106: does(wire.ChangeAttributeOrder, object, handles, enumerator),       // changeAttributeOrderType
	107: does(wire.ChangeDefaultAttributeOrder, class, handles, enumerator), // changeDefaultAttributeOrderType
	108: does(wire.ChangeInteractionOrder, class, enumerator),               // changeInteractionOrderType

	// Data distribution management.
	109: does(wire.CreateRegion, handles).gives(ofObject),                                        // createRegion
	110: does(wire.CommitRegions, handles),                                                       // commitRegionModifications
	111: does(wire.DeleteRegion, object),                                                         // deleteRegion
	112: does(wire.Register, class, regions).with(wire.Regional).gives(ofObject),                 // registerObjectInstanceWithRegions
	113: does(wire.Register, class, regions, reservedName).with(wire.Regional).gives(ofObject),   // registerObjectInstanceWithNameAndRegions
	114: does(wire.AssociateRegions, object, regions),                                            // associateRegionsForUpdates
	115: does(wire.UnassociateRegions, object, regions),                                          // unassociateRegionsForUpdates
	116: does(wire.SubscribeAttributes, class, regions, active).with(wire.Regional),              // subscribeObjectClassAttributesWithRegions
	117: does(wire.SubscribeAttributes, class, regions, active, text).with(wire.Regional),        // subscribeObjectClassAttributesWithRegionsAndRate
	118: does(wire.UnsubscribeAttributes, class, regions).with(wire.Regional),                    // unsubscribeObjectClassAttributesWithRegions
	119: does(wire.SubscribeInteraction, class, active, handles).with(wire.Regional),             // subscribeInteractionClassWithRegions
	120: does(wire.UnsubscribeInteraction, class, handles).with(wire.Regional),                   // unsubscribeInteractionClassWithRegions
	121: does(wire.Send, class, values, handles, tag).with(wire.Regional),                        // sendInteractionWithRegions
	122: does(wire.Send, class, values, handles, tag, time).with(wire.Regional).gives(ofSending), // sendInteractionWithRegionsAndTime
	123: does(wire.RequestClassValues, class, regions, tag).with(wire.Regional),                  // requestAttributeValueUpdateWithRegions

	// Support services.
	124: does(wire.FindFederate, name).gives(ofFederate),                        // getFederateHandle
	125: does(wire.FederateName, subject).gives(ofName),                         // getFederateName
	126: does(wire.FindObjectClass, name).gives(ofSubject),                      // getObjectClassHandle
	127: does(wire.ObjectClassName, subject).gives(ofName),                      // getObjectClassName
	128: does(wire.KnownClass, object).gives(ofSubject),                         // getKnownObjectClassHandle
	129: does(wire.FindObject, name).gives(ofSubject),                           // getObjectInstanceHandle
	130: does(wire.ObjectName, subject).gives(ofName),                           // getObjectInstanceName
	131: does(wire.FindAttribute, class, name).gives(ofSubject),                 // getAttributeHandle
	132: does(wire.AttributeName, class, subject).gives(ofName),                 // getAttributeName
	133: does(wire.FindUpdateRate, name).gives(ofRate),                          // getUpdateRateValue
	134: does(wire.AttributeUpdateRate, object, attribute).gives(ofRate),        // getUpdateRateValueForAttribute
	135: does(wire.FindInteractionClass, name).gives(ofSubject),                 // getInteractionClassHandle
	136: does(wire.InteractionClassName, subject).gives(ofName),                 // getInteractionClassName
	137: does(wire.FindParameter, class, name).gives(ofSubject),                 // getParameterHandle
	138: does(wire.ParameterName, class, subject).gives(ofName),                 // getParameterName
	139: does(wire.FindOrder, name).gives(ofCode),                               // getOrderType
	140: does(wire.OrderName, enumerator).gives(ofName),                         // getOrderName
	141: does(wire.FindTransportation, name).gives(ofSubject),                   // getTransportationTypeHandle
	142: does(wire.TransportationName, subject).gives(ofName),                   // getTransportationTypeName
	143: does(wire.ObjectClassDimensions, subject).gives(ofHandles),             // getAvailableDimensionsForObjectClass
	144: does(wire.InteractionClassDimensions, subject).gives(ofHandles),        // getAvailableDimensionsForInteractionClass
	145: does(wire.FindDimension, name).gives(ofSubject),                        // getDimensionHandle
	146: does(wire.DimensionName, subject).gives(ofName),                        // getDimensionName
	147: does(wire.DimensionBound, subject).gives(ofCode),                       // getDimensionUpperBound
	148: does(wire.RegionDimensions, object).gives(ofHandles),                   // getDimensionHandleSet
	149: does(wire.GetRange, object, subject).gives(ofBounds),                   // getRangeBounds
	150: does(wire.SetRange, object, subject, bounds),                           // setRangeBounds
	151: does(wire.NormalizeServiceGroup, enumerator).gives(ofCode),             // normalizeServiceGroup
	152: does(wire.NormalizeFederate, subject).gives(ofCode),                    // normalizeFederateHandle
	153: does(wire.NormalizeObjectClass, subject).gives(ofCode),                 // normalizeObjectClassHandle
	154: does(wire.NormalizeInteractionClass, subject).gives(ofCode),            // normalizeInteractionClassHandle
	155: does(wire.NormalizeObject, subject).gives(ofCode),                      // normalizeObjectInstanceHandle
	156: does(wire.GetSwitch).of(wire.ObjectClassRelevance).gives(ofYes),        // getObjectClassRelevanceAdvisorySwitch
	157: does(wire.SetSwitch, yes).of(wire.ObjectClassRelevance),                // setObjectClassRelevanceAdvisorySwitch
	158: does(wire.GetSwitch).of(wire.AttributeRelevance).gives(ofYes),          // getAttributeRelevanceAdvisorySwitch
	159: does(wire.SetSwitch, yes).of(wire.AttributeRelevance),                  // setAttributeRelevanceAdvisorySwitch
	160: does(wire.GetSwitch).of(wire.AttributeScope).gives(ofYes),              // getAttributeScopeAdvisorySwitch
	161: does(wire.SetSwitch, yes).of(wire.AttributeScope),                      // setAttributeScopeAdvisorySwitch
	162: does(wire.GetSwitch).of(wire.InteractionRelevance).gives(ofYes),        // getInteractionRelevanceAdvisorySwitch
	163: does(wire.SetSwitch, yes).of(wire.InteractionRelevance),                // setInteractionRelevanceAdvisorySwitch
	164: does(wire.GetSwitch).of(wire.ConveyRegions).gives(ofYes),               // getConveyRegionDesignatorSetsSwitch
	165: does(wire.SetSwitch, yes).of(wire.ConveyRegions),                       // setConveyRegionDesignatorSetsSwitch
	166: does(wire.GetResignAction).gives(ofCode),                               // getAutomaticResignDirective
	167: does(wire.SetResignAction, enumerator),                                 // setAutomaticResignDirective
	168: does(wire.GetSwitch).of(wire.ServiceReporting).gives(ofYes),            // getServiceReportingSwitch
	169: does(wire.SetSwitch, yes).of(wire.ServiceReporting),                    // setServiceReportingSwitch
	170: does(wire.GetSwitch).of(wire.ExceptionReporting).gives(ofYes),          // getExceptionReportingSwitch
	171: does(wire.SetSwitch, yes).of(wire.ExceptionReporting),                  // setExceptionReportingSwitch
	172: does(wire.GetSwitch).of(wire.ReportsToFile).gives(ofYes),               // getSendServiceReportsToFileSwitch
	173: does(wire.SetSwitch, yes).of(wire.ReportsToFile),                       // setSendServiceReportsToFileSwitch
	174: does(wire.GetSwitch).of(wire.AutoProvide).gives(ofYes),                 // getAutoProvideSwitch
	175: does(wire.GetSwitch).of(wire.DelaySubscriptionEvaluation).gives(ofYes), // getDelaySubscriptionEvaluationSwitch
	176: does(wire.GetSwitch).of(wire.AdvisoriesUseKnownClass).gives(ofYes),     // getAdvisoriesUseKnownClassSwitch
	177: does(wire.GetSwitch).of(wire.AllowRelaxedDDM).gives(ofYes),             // getAllowRelaxedDDMSwitch
	178: does(wire.GetSwitch).of(wire.NonRegulatedGrant).gives(ofYes),           // getNonRegulatedGrantSwitch
}
